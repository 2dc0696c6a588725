using System.Text;
using TvDenoise.Imaging;

namespace TvDenoise.Codecs.Netpbm;

/// <summary>
/// PBM, PGM and PPM, plain and raw. A raw file may hold several pictures, which are its
/// pages.
/// </summary>
/// <param name="kind">Without one this is PNM, which is written as whichever suits the page.</param>
internal sealed class NetpbmCodec(string name, NetpbmKind? kind = null)
    : Codec(name, Holds.Pages, "." + name.ToLowerInvariant())
{
    /// <summary>A plain line must stay under 70 characters.</summary>
    private const int SamplesPerLine = 9;

    private const int MagicLength = 2;

    public override bool Recognizes(byte[] head)
    {
        if (kind is null || NetpbmHeader.KindOf(head) != kind)
            return false;
        int next = Array.FindIndex(head, MagicLength, letter => !NetpbmText.IsSpace(letter));
        if (next < 0)
            return false;
        return head[next] == '#' || (next > MagicLength && NetpbmText.IsDigit(head[next]));
    }

    public override ImageSize Measure(FileBytes file)
    {
        var text = new NetpbmText(file);
        ImageSize? size = null;
        NetpbmHeader header;
        do
        {
            header = NetpbmHeader.Read(text);
            var page = ImageSize.OfPage(header.Width, header.Height, header.Channels, header.Type);
            size = size is null ? page : size + page;
            text.Skip((double)header.RowLength * header.Height);
        }
        while (!header.IsPlain && text.HasAnotherPicture());
        return size;
    }

    public override Decoded Read(FileBytes file, Workers workers)
    {
        var text = new NetpbmText(file);
        var pages = new List<Page>();
        NetpbmHeader header;
        do
        {
            header = NetpbmHeader.Read(text);
            long leastRowLength = header.IsPlain ? (long)header.Width * header.Channels : header.RowLength;
            file.Require(text.Position, header.Height * leastRowLength);
            pages.Add(ReadPage(header, text, workers.Token));
        }
        while (!header.IsPlain && text.HasAnotherPicture());

        if (!header.IsPlain || !text.HasAnotherPicture())
            return new Decoded(pages, []);
        const string Loss = "Only the first picture of a plain Netpbm file was read.";
        return new Decoded(pages, [Loss]) { HasUnreadData = true };
    }

    public override SampleType TypeFor(Page page)
    {
        if (kind == NetpbmKind.Bitmap)
            return SampleType.Unsigned(1);
        return page.Type.Kind == SampleKind.Unsigned ? page.Type : SampleType.Unsigned(16);
    }

    public override void Write(TvImage image, Stream target, WriteContext context)
    {
        foreach (Page page in image.Pages)
        {
            var source = PageMetadata.Of(page).Native as NetpbmHeader;
            bool isPlain = source is { IsPlain: true } && image.PageCount == 1;
            var header = new NetpbmHeader(
                Kind: kind ?? KindFor(page),
                IsPlain: isPlain,
                Width: page.Width,
                Height: page.Height,
                White: page.Type.MaxLevel,
                Comments: source?.Comments ?? []);
            header.Write(target);
            WriteRows(header, ChannelsFor(header, page, context), target, context.Workers.Token);
        }
    }

    private static NetpbmKind KindFor(Page page) => page switch
    {
        { IsColor: true } => NetpbmKind.Pixmap,
        { Type.MaxLevel: 1 } => NetpbmKind.Bitmap,
        _ => NetpbmKind.Greymap,
    };

    private static Page ReadPage(NetpbmHeader header, NetpbmText text, CancellationToken token)
    {
        Channel[] channels = SampleRows.NewChannels(header.Channels, (long)header.Width * header.Height);
        for (int y = 0; y < header.Height; y++)
        {
            token.ThrowIfCancellationRequested();
            ReadRow(header, text, channels, y * header.Width);
        }

        Page page = Page.Of(header.Width, header.Height, header.Type, channels);
        string[] nativeOnly = header.Comments.Length > 0 ? ["comments"] : [];
        var metadata = new PageMetadata { Native = header, NativeOnly = nativeOnly };

        // In a bitmap, 1 is black.
        return metadata.AttachTo(header.IsBitmap ? page.Inverted() : page);
    }

    private static void ReadRow(NetpbmHeader header, NetpbmText text, Channel[] channels, int start)
    {
        if (!header.IsPlain)
            header.Rows.Unpack(text.Take(header.RowLength), 0, header.Width, channels, start);
        for (int pixel = start; pixel < start + header.Width; pixel++)
        {
            foreach (Channel channel in channels)
            {
                int level = header.IsPlain ? text.Sample(header.IsBitmap) : channel.Levels[pixel];
                Fail.Unless(level <= header.White, "a sample is above its maximum value");
                channel.Levels[pixel] = (ushort)level;
            }
        }
    }

    private static void WriteRows(
        NetpbmHeader header, Channel[] channels, Stream target, CancellationToken token)
    {
        var row = new byte[header.RowLength];
        for (int start = 0; start < header.Width * header.Height; start += header.Width)
        {
            token.ThrowIfCancellationRequested();
            if (header.IsPlain)
                row = PlainRow(channels, start, header.Width);
            else
                header.Rows.Pack(channels, start, header.Width, row);
            target.Write(row, 0, row.Length);
        }
    }

    private static byte[] PlainRow(Channel[] channels, int start, int width)
    {
        var lines = new StringBuilder();
        int count = width * channels.Length;
        for (int sample = 0; sample < count; sample++)
        {
            int x = Math.DivRem(sample, channels.Length, out int channel);
            bool endsLine = (sample + 1) % SamplesPerLine == 0 || sample + 1 == count;
            lines.Append(channels[channel].Levels[start + x]);
            lines.Append(endsLine ? '\n' : ' ');
        }

        return Bytes.Ascii(lines.ToString());
    }

    private Channel[] ChannelsFor(NetpbmHeader header, Page page, WriteContext context)
    {
        if (header.Kind == NetpbmKind.Pixmap)
            return page.RedGreenBlue;

        Page grey = page;
        if (page.IsColor)
        {
            context.Warn($"{Name} holds no colour, so the picture was made grey.");
            Page canvas = page with { Colors = new Channel[1] };
            grey = canvas.Paint((_, pixel) => page.Brightness(pixel), context.Workers);
        }

        return header.IsBitmap ? grey.Inverted().Colors : grey.Colors;
    }
}
