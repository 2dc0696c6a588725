using TvDenoise.Imaging;

namespace TvDenoise.Codecs;

/// <summary>Plain rows as BMP and TGA hold them: the last first, and blue before red.</summary>
internal static class BottomUpRows
{
    public static Channel[] ChannelsOf(Page page)
    {
        if (page.ChannelCount == 1)
            return page.Colors;
        Channel[] blueFirst = [.. Enumerable.Reverse(page.RedGreenBlue)];
        return page.Alpha is null ? blueFirst : [.. blueFirst, page.Alpha];
    }

    /// <param name="stride">The bytes of a row with its padding.</param>
    public static void Write(Page page, long stride, Stream target, CancellationToken token)
    {
        Channel[] channels = ChannelsOf(page);
        var samples = new SampleRows(page.Type.BitDepth);
        var row = new byte[stride];
        for (int y = page.Height - 1; y >= 0; y--)
        {
            token.ThrowIfCancellationRequested();
            samples.Pack(channels, y * page.Width, page.Width, row);
            target.Write(row, 0, row.Length);
        }
    }
}
