using TvDenoise.Imaging;

namespace TvDenoise.Codecs.Tiff;

/// <summary>What a page's samples mean, by TIFF's numbers.</summary>
internal enum Photometric
{
    WhiteIsZero = 0,
    BlackIsZero = 1,
    Rgb = 2,
    Palette = 3,
    Cmyk = 5,
    YCbCr = 6,
    CieLab = 8,
    ItuLab = 10,
    ColorFilterArray = 32803,
    LinearRaw = 34892,
}

/// <summary>How a TIFF page stores its samples, checked for sense.</summary>
/// <remarks>A chunk is a strip or a tile.</remarks>
internal sealed class TiffLayout
{
    public const int Interleaved = 1;
    public const int Planar = 2;

    public const int UnsignedFormat = 1;
    public const int SignedFormat = 2;
    public const int FloatFormat = 3;
    public const int UndefinedFormat = 4;

    /// <summary>A small picture may still be in one tile of 4096 x 4096.</summary>
    private const int LargestSpareTile = 1 << 24;

    public TiffLayout(TiffDirectory tags)
    {
        Tags = tags;
        Width = RequireSize(Tag.Width, "width");
        Height = RequireSize(Tag.Height, "height");
        Samples = RequireSize(Tag.SamplesPerPixel, "number of channels", fallback: 1, ushort.MaxValue);
        Compression = (Compression)tags.Number(Tag.Compression, (int)Compression.None);
        Photometric = ReadPhotometric();
        TiffCompression.RequireKnown(Compression);
        Type = ReadType();
        IsTiled = tags.Has(Tag.TileWidth);
        ChunkWidth = IsTiled ? RequireSize(Tag.TileWidth, "tile width") : Width;
        ChunkHeight = IsTiled ? RequireSize(Tag.TileHeight, "tile height") : ReadStripRows();
        IsPlanar = Samples > 1 && tags.Number(Tag.PlanarConfiguration, Interleaved) == Planar;
        Predictor = Compression.TakesPredictor()
            ? tags.Number(Tag.Predictor, TiffPredictor.None)
            : TiffPredictor.None;
        RequireSoundChunks();
        RequireKnownColors();
    }

    public TiffDirectory Tags { get; }

    public int Width { get; }

    public int Height { get; }

    public int Samples { get; }

    public Compression Compression { get; }

    public Photometric Photometric { get; }

    public SampleType Type { get; }

    public bool IsTiled { get; }

    public bool IsPlanar { get; }

    public int ChunkWidth { get; }

    public int ChunkHeight { get; }

    public long Predictor { get; }

    public double Pixels => (double)Width * Height;

    public int ChunkSamples => IsPlanar ? 1 : Samples;

    public int Colors => Photometric switch
    {
        Photometric.Rgb or Photometric.YCbCr => 3,
        Photometric.Cmyk => 4,
        _ => 1,
    };

    /// <summary>Whether the chunks give YCbCr. A JPEG decoder turns the usual kind into RGB.</summary>
    public bool IsRawYCbCr => Photometric == Photometric.YCbCr && Compression switch
    {
        Compression.Jpeg => IsPlanar,
        Compression.OldJpeg => YCbCr.OverrulesJpeg(Tags),
        _ => true,
    };

    public bool IsInYCbCrUnits => IsRawYCbCr && !IsPlanar && !Compression.IsJpeg();

    public bool LowBitFirst => Tags.Number(Tag.FillOrder, 1) == 2;

    /// <summary>The float predictor leaves the high byte first, whatever the file's order.</summary>
    public SampleRows Rows =>
        new(Type.BitDepth, Tags.BigEndian || Predictor == TiffPredictor.Floats) { Kind = Type.Kind };

    public long RowLength => Rows.Length(ChunkWidth, ChunkSamples);

    /// <summary>The bytes of so many rows of a chunk, once they are decompressed.</summary>
    public long ChunkLength(int rows) =>
        IsInYCbCrUnits ? YCbCr.StoredLength(this, rows) : RowLength * rows;

    private int RequireSize(int tag, string name, long fallback = 0, int most = int.MaxValue)
    {
        long size = Tags.Number(tag, fallback);
        Fail.Unless(size > 0 && size <= most, $"its {name} is missing or out of range");
        return (int)size;
    }

    private int ReadStripRows()
    {
        long rows = Tags.Number(Tag.RowsPerStrip, 0);
        bool isOneStream = Compression == Compression.OldJpeg && OldJpeg.WholeStream(Tags) is not null;
        return rows > 0 && rows < Height && !isOneStream ? (int)rows : Height;
    }

    private Photometric ReadPhotometric()
    {
        Photometric usual = Samples >= 3 ? Photometric.Rgb : Photometric.BlackIsZero;
        if (Compression.IsFax())
            usual = Photometric.WhiteIsZero;
        var stated = (Photometric)Tags.Number(Tag.Photometric, (int)usual);
        if (Tags.Has(Tag.DngVersion) || stated is Photometric.ColorFilterArray or Photometric.LinearRaw)
            throw Fail.Unsupported("Camera raw");

        // Writers of old-style JPEG say RGB of what is YCbCr, and YCbCr of brightness alone.
        if (stated == Photometric.Rgb && Compression == Compression.OldJpeg)
            stated = Photometric.YCbCr;
        return stated == Photometric.YCbCr && Samples == 1 ? Photometric.BlackIsZero : stated;
    }

    private SampleType ReadType()
    {
        long bits = RequireSameForAll(Tag.BitsPerSample, 1);
        long format = RequireSameForAll(Tag.SampleFormat, UnsignedFormat);
        return (format, bits) switch
        {
            (UnsignedFormat or UndefinedFormat, (>= 1 and <= 16) or 32) =>
                SampleType.Unsigned((int)bits),
            (SignedFormat, (>= 2 and <= 16) or 32) => SampleType.Signed((int)bits),
            (FloatFormat, 32 or 64) => SampleType.Float((int)bits),
            (FloatFormat, _) => throw Fail.Unsupported($"TIFF with {bits}-bit float samples"),
            ( > UndefinedFormat, _) => throw Fail.Unsupported($"TIFF with {bits}-bit complex samples"),
            _ => throw Fail.Unsupported($"TIFF with {bits}-bit integer samples"),
        };
    }

    private long RequireSameForAll(int tag, long fallback)
    {
        long first = Tags.Number(tag, fallback);
        if (Array.Exists(Tags.Numbers(tag, Samples), other => other != first))
            throw Fail.Unsupported("TIFF whose channels differ in bits or type");
        return first;
    }

    private void RequireSoundChunks()
    {
        double chunkPixels = (double)ChunkWidth * ChunkHeight;
        bool fitsPicture = chunkPixels <= (4 * Pixels) + LargestSpareTile;
        Fail.Unless(fitsPicture, "its tiles are far larger than its picture");

        bool isBilevel = Type.BitDepth == 1 && ChunkSamples == 1;
        Fail.Unless(isBilevel || !Compression.IsFax(), "its fax data is not bilevel");

        bool suitsJpeg = Type == SampleType.Unsigned(8) && ChunkSamples is 1 or 3;
        if (Compression.IsJpeg() && !suitsJpeg)
            throw Fail.Unsupported($"TIFF with JPEG compression of {Samples} {Type} channels");
        if (Compression == Compression.OldJpeg && IsPlanar)
            throw Fail.Unsupported("TIFF with old-style JPEG compression in planes");
        if (!TiffPredictor.Suits(Predictor, Type))
            throw Fail.Unsupported($"TIFF with predictor {Predictor} on {Type} samples");
    }

    private void RequireKnownColors()
    {
        if (Photometric is >= Photometric.CieLab and <= Photometric.ItuLab)
            throw Fail.Unsupported("TIFF in Lab colour");

        bool needsLevels = Photometric is Photometric.Palette or Photometric.Cmyk;
        bool hasLevels = Type is { Kind: SampleKind.Unsigned, IsFloat: false };
        bool isKnown = Photometric is >= Photometric.WhiteIsZero and <= Photometric.YCbCr;
        if (!isKnown || (needsLevels && !hasLevels))
            throw Fail.Unsupported($"TIFF in colour space {(int)Photometric} with {Type} samples");

        Fail.Unless(Samples >= Colors, "it has too few channels for its colours");
        if (IsRawYCbCr)
            YCbCr.RequireKnown(this);
    }
}
