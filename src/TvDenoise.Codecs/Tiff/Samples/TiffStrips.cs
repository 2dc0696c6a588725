using TvDenoise.Imaging;

namespace TvDenoise.Codecs.Tiff;

/// <summary>Packs the channels of one directory into strips.</summary>
internal sealed class TiffStrips(Page page, StoredForm form, bool bigEndian)
{
    private readonly SampleRows _rows = new(page.Type.BitDepth, bigEndian) { Kind = page.Type.Kind };

    /// <returns>From top to bottom, and plane after plane.</returns>
    public byte[][] Pack(Workers workers)
    {
        int stripRows = form.StripRows;
        int perPlane = ((page.Height - 1) / stripRows) + 1;
        var strips = new byte[perPlane * (form.Samples / form.StripSamples)][];
        workers.For(strips.Length, strip =>
        {
            int top = strip % perPlane * stripRows;
            int height = Math.Min(stripRows, page.Height - top);
            byte[] samples = PackRows(firstSample: strip / perPlane, top, height);
            strips[strip] = TiffCompression.Pack(form.Compression, samples, page.Width, height);
        });
        return strips;
    }

    private byte[] PackRows(int firstSample, int top, int height)
    {
        Channel[] channels = [.. form.Channels.Skip(firstSample).Take(form.StripSamples)];
        LevelFlip[] flips = [.. Enumerable.Range(firstSample, channels.Length).Select(FlipOf)];
        bool isFlipped = Array.Exists(flips, flip => flip.Mask != 0);
        Channel[] flipped = isFlipped ? SampleRows.NewChannels(channels.Length, page.Width) : [];

        int rowLength = form.RowLength;
        bool predicts = form.Predicts;
        byte[] samples = Arrays.Uninitialized<byte>(height * rowLength);
        for (int y = 0; y < height; y++)
        {
            int pixel = (top + y) * page.Width;
            for (int index = 0; index < flipped.Length; index++)
            {
                Array.Copy(channels[index].Levels, pixel, flipped[index].Levels, 0, page.Width);
                flips[index].Apply(flipped[index].Levels);
            }

            Span<byte> row = samples.AsSpan(y * rowLength, rowLength);
            if (isFlipped)
                _rows.Pack(flipped, 0, page.Width, row);
            else
                _rows.Pack(channels, pixel, page.Width, row);
            if (predicts)
                TiffPredictor.Apply(row, _rows, channels.Length);
        }

        return samples;
    }

    private LevelFlip FlipOf(int sample) =>
        LevelFlip.For(page.Type, sample == 0 && form.FlipsFirstChannel);
}
