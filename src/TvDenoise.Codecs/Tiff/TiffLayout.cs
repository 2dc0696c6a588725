using TvDenoise.Imaging;

namespace TvDenoise.Codecs;

/// <summary>How a TIFF page stores its samples, checked for sense. A chunk is a strip or a tile.</summary>
internal sealed class TiffLayout
{
    public const int WhiteIsZero = 0, BlackIsZero = 1, Rgb = 2, Palette = 3, Cmyk = 5, YCbCr = 6;
    public const int Premultiplied = 1, StraightAlpha = 2;

    public TiffLayout(TiffDirectory tags)
    {
        Tags = tags;
        (Width, Height, Samples) = (Size(Tag.Width, 0), Size(Tag.Height, 0), Size(Tag.SamplesPerPixel, 1));
        Compression = tags.Number(Tag.Compression, TiffCompression.None);
        Photometric = tags.Number(Tag.Photometric, TiffCompression.IsFax(Compression) ? WhiteIsZero : Samples >= 3 ? Rgb : BlackIsZero);
        if (tags.Entries.ContainsKey(Tag.DngVersion) || Photometric is 32803 or 34892)
            throw Fail.Unsupported("Camera raw");
        TiffCompression.RequireKnown(Compression);
        Type = TypeOf(tags);
        IsTiled = tags.Entries.ContainsKey(Tag.TileWidth);
        ChunkWidth = IsTiled ? Size(Tag.TileWidth, 0) : Width;
        ChunkHeight = IsTiled ? Size(Tag.TileHeight, 0) : tags.Number(Tag.RowsPerStrip, 0) is > 0 and var rows && rows < Height ? (int)rows : Height;
        ChunkSamples = tags.Number(Tag.PlanarConfiguration, 1) == 2 ? 1 : Samples;
        Fail.Unless((double)ChunkWidth * ChunkHeight <= (4.0 * Width * Height) + (1 << 24), "its tiles are far larger than its picture");
        Fail.Unless(!TiffCompression.IsFax(Compression) || (Type.BitDepth == 1 && ChunkSamples == 1), "its fax data is not bilevel");
        RequireKnownColors();
    }

    public TiffDirectory Tags { get; }

    public int Width { get; }

    public int Height { get; }

    public int Samples { get; }

    public long Compression { get; }

    public long Photometric { get; }

    public SampleType Type { get; }

    public bool IsTiled { get; }

    public int ChunkWidth { get; }

    public int ChunkHeight { get; }

    public int ChunkSamples { get; }

    public int Colors => Photometric switch { Rgb or YCbCr => 3, Cmyk => 4, _ => 1 };

    public bool LowBitFirst => Tags.Number(Tag.FillOrder, 1) == 2;

    /// <summary>Only LZW and Deflate have one.</summary>
    public long Predictor => Compression is TiffCompression.Lzw or TiffCompression.Deflate or TiffCompression.OldDeflate ? Tags.Number(Tag.Predictor, 1) : 1;

    /// <summary>The float predictor leaves the high byte first, whatever the file's order.</summary>
    public SampleRows Rows => new(Type.BitDepth, Tags.BigEndian || Predictor == 3);

    public long RowLength => Rows.Length(ChunkWidth, ChunkSamples);

    public ImageSize ImageSize => ImageSize.OfPage(Width, Height, Photometric == Palette ? Samples + 2 : Samples, Type);

    private static SampleType TypeOf(TiffDirectory tags)
    {
        long bits = tags.Number(Tag.BitsPerSample, 1), format = tags.Number(Tag.SampleFormat, 1);
        if (tags.Numbers(Tag.BitsPerSample).Any(other => other != bits) || tags.Numbers(Tag.SampleFormat).Any(other => other != format))
            throw Fail.Unsupported("TIFF whose channels differ in bits or type");
        return (format, bits) switch
        {
            (1 or 4, >= 1 and <= 16) => SampleType.Unsigned((int)bits),
            (2, >= 2 and <= 16) => SampleType.Signed((int)bits),
            (3, 32 or 64) => SampleType.Float((int)bits),
            _ => throw Fail.Unsupported($"TIFF with {bits}-bit {(format == 3 ? "float" : format > 4 ? "complex" : "integer")} samples"),
        };
    }

    private int Size(int tag, long fallback) => Tags.Number(tag, fallback) is > 0 and <= int.MaxValue and var size ? (int)size : throw Fail.Corrupt($"its tag {tag} is missing or out of range");

    private void RequireKnownColors()
    {
        bool jpeg = Compression == TiffCompression.Jpeg;
        if (Photometric is < WhiteIsZero or > YCbCr || (Photometric == YCbCr && !(jpeg && ChunkSamples == 3)) || (Photometric is Palette or Cmyk && Type.Kind != SampleKind.Unsigned))
            throw Fail.Unsupported($"TIFF in {Photometric switch { YCbCr => "raw YCbCr", >= 8 and <= 10 => "Lab colour", _ => $"colour space {Photometric} with {Type} samples" }}");
        if (jpeg && (Type != SampleType.Unsigned(8) || ChunkSamples is not (1 or 3)))
            throw Fail.Unsupported($"TIFF with JPEG compression of {Samples} {Type} channels");
        Fail.Unless(Samples >= Colors, "it has too few channels for its colours");

        // Beside RGB, an unnamed fourth channel is alpha in practice. Beside grey it is as often a second signal.
        if (Samples > Colors + 1 || (Samples == 2 && Tags.Number(Tag.ExtraSamples, StraightAlpha) == 0))
            throw Fail.Unsupported($"TIFF with {Samples} channels in a page that are not colours and alpha");
        if (Predictor != 1 && (Predictor, Type.BitDepth, Type.IsFloat) is not ((2, 8 or 16 or 32 or 64, _) or (3, _, true)))
            throw Fail.Unsupported($"TIFF with predictor {Predictor} on {Type} samples");
    }
}
