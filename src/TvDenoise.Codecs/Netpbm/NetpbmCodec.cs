using System.Globalization;
using System.Text;
using TvDenoise.Imaging;

namespace TvDenoise.Codecs;

/// <summary>PBM, PGM and PPM, plain and raw, at any maximum value. A raw file may hold several pictures, which are its pages.</summary>
/// <param name="plain">The digit after P in the plain form. Without it this is PNM, which is whichever suits the page.</param>
internal sealed class NetpbmCodec(string name, char plain = '\0', char raw = '\0') : Codec(name, Holds.Pages, "." + name.ToLowerInvariant())
{
    private const int Bitmap = 1, Greymap = 2, Pixmap = 3;

    public override bool Recognizes(byte[] head)
    {
        int next = head.Length < 4 ? -1 : Array.FindIndex(head, 2, letter => !NetpbmText.IsSpace(letter));
        return next >= 2 && head[0] == 'P' && plain != 0 && (head[1] == plain || head[1] == raw) && (head[next] == '#' || (next > 2 && char.IsDigit((char)head[next])));
    }

    public override ImageSize Measure(FileBytes file)
    {
        var text = new NetpbmText(file);
        ImageSize? size = null;
        Header header;
        do
        {
            header = Header.Read(text);
            var page = ImageSize.OfPage(header.Width, header.Height, header.Channels, SampleType.UpTo(header.White));
            size = size is null ? page : size + page;
            text.Position = (long)Math.Min(file.Length, text.Position + ((double)header.RowLength * header.Height));
        }
        while (!header.IsPlain && text.HasAnotherPicture());
        return size;
    }

    public override Decoded Read(FileBytes file, Workers workers)
    {
        var text = new NetpbmText(file);
        var pages = new List<Page>();
        Header header;
        do
        {
            header = Header.Read(text);
            file.Require(text.Position, header.Height * (header.IsPlain ? (long)header.Width * header.Channels : header.RowLength));
            Channel[] channels = SampleRows.NewChannels(header.Channels, (long)header.Width * header.Height);
            for (int y = 0; y < header.Height; y++)
            {
                workers.Token.ThrowIfCancellationRequested();
                ReadRow(header, text, channels, y * header.Width);
            }

            Page page = Page.Of(header.Width, header.Height, SampleType.UpTo(header.White), channels);
            var metadata = new PageMetadata { Native = header, NativeOnly = header.Comments.Length > 0 ? ["comments"] : [] };
            pages.Add(metadata.AttachTo(header.Kind == Bitmap ? page.Inverted() : page));
        }
        while (!header.IsPlain && text.HasAnotherPicture());
        return new Decoded(pages, header.IsPlain && text.HasAnotherPicture() ? ["Only the first picture of a plain Netpbm file was read."] : []);
    }

    public override SampleType TypeFor(Page page) =>
        plain == '1' ? SampleType.Unsigned(1) : page.Type.Kind == SampleKind.Unsigned ? page.Type : SampleType.Unsigned(16);

    public override void Write(TvImage image, Stream target, WriteContext context)
    {
        foreach (Page page in image.Pages)
        {
            int kind = plain != 0 ? plain - '0' : page.IsColor ? Pixmap : page.Type.MaxLevel == 1 ? Bitmap : Greymap;
            var source = PageMetadata.Of(page).Native as Header;
            var header = new Header(kind, source?.IsPlain == true && image.PageCount == 1, page.Width, page.Height, page.Type.MaxLevel, source?.Comments ?? []);
            Page fitted = page;
            if (page.IsColor && kind != Pixmap)
            {
                context.Warn($"{Name} holds no colour, so the picture was made grey.");
                fitted = (page with { Colors = new Channel[1] }).Paint((_, pixel) => page.Brightness(pixel), context.Workers);
            }

            header.Write(target);
            WriteRows(header, kind == Bitmap ? fitted.Inverted().Colors : kind == Pixmap ? fitted.RedGreenBlue : fitted.Colors, target, context.Workers.Token);
        }
    }

    private static void ReadRow(Header header, NetpbmText text, Channel[] channels, int start)
    {
        if (!header.IsPlain)
            header.Rows.Unpack(text.Take(header.RowLength), 0, header.Width, channels, start);
        for (int pixel = start; pixel < start + header.Width; pixel++)
        {
            foreach (Channel channel in channels)
            {
                int level = header.IsPlain ? text.Number(oneDigit: header.Kind == Bitmap) : channel.Levels[pixel];
                Fail.Unless(level <= header.White, "a sample is above its maximum value");
                channel.Levels[pixel] = (ushort)level;
            }
        }
    }

    private static void WriteRows(Header header, Channel[] channels, Stream target, CancellationToken token)
    {
        var row = new byte[header.RowLength];
        for (int y = 0; y < header.Height; y++)
        {
            token.ThrowIfCancellationRequested();
            if (!header.IsPlain)
            {
                header.Rows.Pack(channels, y * header.Width, header.Width, row);
                target.Write(row, 0, row.Length);
                continue;
            }

            // Plain lines must stay under 70 characters.
            var lines = new StringBuilder();
            for (int sample = 0, count = header.Width * channels.Length; sample < count; sample++)
                lines.Append(channels[sample % channels.Length].Levels[(y * header.Width) + (sample / channels.Length)]).Append(sample % 9 == 8 || sample == count - 1 ? '\n' : ' ');
            target.Write(Bytes.Ascii(lines.ToString()));
        }
    }

    private sealed record Header(int Kind, bool IsPlain, int Width, int Height, int White, byte[] Comments)
    {
        public int Channels => Kind == Pixmap ? 3 : 1;

        public SampleRows Rows => new(Kind == Bitmap ? 1 : White < 256 ? 8 : 16);

        public long RowLength => Rows.Length(Width, Channels);

        public static Header Read(NetpbmText text)
        {
            byte[] magic = text.Take(2);
            Fail.Unless(magic[0] == 'P' && magic[1] - '0' is >= 1 and <= 6, "a picture in it has no header");
            int kind = ((magic[1] - '1') % 3) + 1;
            var comments = new List<byte>();
            int width = text.Number(comments), height = text.Number(comments), white = kind == Bitmap ? 1 : text.Number(comments);
            Fail.Unless(width > 0 && height > 0 && white is > 0 and <= ushort.MaxValue, "its header is invalid");
            return new Header(kind, magic[1] < '4', width, height, white, [.. comments]);
        }

        public void Write(Stream target) => target.Write(
        [
            (byte)'P', (byte)('0' + Kind + (IsPlain ? 0 : 3)), (byte)'\n', .. Comments,
            .. Bytes.Ascii(string.Format(CultureInfo.InvariantCulture, Kind == Bitmap ? "{0} {1}\n" : "{0} {1}\n{2}\n", Width, Height, White)),
        ]);
    }
}
