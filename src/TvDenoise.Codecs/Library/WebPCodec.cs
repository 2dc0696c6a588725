using SixLabors.ImageSharp.Formats.Webp;
using TvDenoise.Imaging;

namespace TvDenoise.Codecs;

/// <summary>Still WebP: pixels through ImageSharp, inside a container that is taken apart and put together here.</summary>
internal sealed class WebPCodec() : Codec("WebP", Holds.Alpha | Holds.Icc | Holds.Exif | Holds.Xmp, ".webp")
{
    private const int AnimationFlag = 2, XmpFlag = 4, ExifFlag = 8, AlphaFlag = 16, IccFlag = 32;
    private const int LossyQuality = 95;

    private static readonly object WasLossy = new();

    public override int LongestSide => 16383;

    public override bool HasQuality => true;

    public override bool Recognizes(byte[] head) => head.Has("RIFF"u8) && head.Has("WEBP"u8, 8);

    public override ImageSize Measure(FileBytes file)
    {
        var (width, height, alpha) = Frame(file, Chunks(file));
        return ImageSize.OfPage(width, height, alpha ? 4 : 3, SampleType.Unsigned(8));
    }

    public override Decoded Read(FileBytes file, Workers workers)
    {
        List<Chunk> chunks = Chunks(file);
        var (width, height, alpha) = Frame(file, chunks);
        byte[]? Find(string type) => chunks.Find(chunk => chunk.Type == type)?.Read(file);
        byte[] bare = Assemble(file, chunks, width, height, alpha, new PageMetadata());
        Page page = PixelLibrary.Decode(new WebpDecoder { IgnoreMetadata = true }, bare, alpha ? 4 : 3, workers)[0];
        byte[]? exif = Find("EXIF");
        return new Decoded(new PageMetadata
        {
            Icc = Find("ICCP"),
            Exif = exif is null ? null : ExifBlock.WithoutPrefix(exif),
            Xmp = Find("XMP "),
            Native = chunks.Exists(chunk => chunk.Type == "VP8 ") ? WasLossy : null,
        }.AttachTo(page));
    }

    public override void Write(TvImage image, Stream target, WriteContext context)
    {
        Page page = image.Pages[0];
        var metadata = PageMetadata.Of(page);
        bool lossy = context.Quality is not null || metadata.Native == WasLossy;
        var encoder = new WebpEncoder
        {
            FileFormat = lossy ? WebpFileFormatType.Lossy : WebpFileFormatType.Lossless,
            Quality = context.Quality ?? (lossy ? LossyQuality : 50),
            TransparentColorMode = WebpTransparentColorMode.Preserve,
        };
        var encoded = new FileBytes(new MemoryStream(PixelLibrary.Encode(encoder, page with { Colors = page.RedGreenBlue }, context.Workers)));
        metadata = metadata with { Icc = metadata.IccFor(color: true, context.Warn), Exif = ExifBlock.WithResolution(metadata.Exif, metadata.Resolution) };
        target.Write(Assemble(encoded, Chunks(encoded), page.Width, page.Height, page.Alpha is not null, metadata));
    }

    private static List<Chunk> Chunks(FileBytes file)
    {
        long end = 8 + file.Read(4, 4).Number(0, 4, bigEndian: false);
        file.Require(0, end);
        var chunks = new List<Chunk>();
        for (long at = 12; at + 8 <= end; at += 8 + ((chunks[^1].Length + 1) & ~1))
        {
            byte[] head = file.Read(at, 8);
            chunks.Add(new Chunk(head.Text(0, 4), at + 8, head.Number(4, 4, bigEndian: false)));
            file.Require(at + 8, chunks[^1].Length);
        }

        return chunks;
    }

    private static (int Width, int Height, bool Alpha) Frame(FileBytes file, List<Chunk> chunks)
    {
        if (chunks.Exists(chunk => chunk.Type is "ANIM" or "ANMF" || (chunk.Type == "VP8X" && (file.Read(chunk.Start, 1)[0] & AnimationFlag) != 0)))
            throw Fail.Unsupported("Animated WebP");
        Chunk frame = chunks.Find(chunk => chunk.Type is "VP8 " or "VP8L") ?? throw Fail.Corrupt("it has no picture data");
        if (frame.Type == "VP8 ")
            return (file.Read(frame.Start + 6, 2).Little(0, 2) & 0x3FFF, file.Read(frame.Start + 8, 2).Little(0, 2) & 0x3FFF, chunks.Exists(chunk => chunk.Type == "ALPH"));
        int bits = file.Read(frame.Start + 1, 4).Little(0, 4);
        return ((bits & 0x3FFF) + 1, ((bits >> 14) & 0x3FFF) + 1, (bits >> 28 & 1) != 0);
    }

    /// <summary>A file of the picture's own chunks and this metadata.</summary>
    private static byte[] Assemble(FileBytes file, List<Chunk> chunks, int width, int height, bool alpha, PageMetadata metadata)
    {
        using var body = new MemoryStream();
        void Add(string type, byte[]? data)
        {
            if (data is not null)
                body.Write([.. Bytes.Ascii(type), .. Bytes.Little(data.Length, 4), .. data, .. new byte[data.Length % 2]]);
        }

        int flags = (metadata.Icc is null ? 0 : IccFlag) | (metadata.Exif is null ? 0 : ExifFlag) | (metadata.Xmp is null ? 0 : XmpFlag);
        if (flags != 0 || chunks.Exists(chunk => chunk.Type == "ALPH"))
            Add("VP8X", [.. Bytes.Little(flags | (alpha ? AlphaFlag : 0), 4), .. Bytes.Little(width - 1, 3), .. Bytes.Little(height - 1, 3)]);
        Add("ICCP", metadata.Icc);
        Add("ALPH", chunks.Find(chunk => chunk.Type == "ALPH")?.Read(file));
        Chunk frame = chunks.Find(chunk => chunk.Type is "VP8 " or "VP8L")!;
        Add(frame.Type, frame.Read(file));
        Add("EXIF", metadata.Exif);
        Add("XMP ", metadata.Xmp);
        return [.. "RIFF"u8, .. Bytes.Little(body.Length + 4, 4), .. "WEBP"u8, .. body.ToArray()];
    }

    private sealed record Chunk(string Type, long Start, long Length)
    {
        public byte[] Read(FileBytes file) => file.Read(Start, Length);
    }
}
