namespace TvDenoise.Codecs.Tga;

/// <summary>The first 18 bytes of a TGA file.</summary>
internal sealed record TgaHeader
{
    public const int Length = 18;

    // The image types, to which run-length coding adds a flag.
    public const int Mapped = 1;
    public const int TrueColor = 2;
    public const int Grey = 3;
    private const int RunLengthFlag = 8;

    private const int AlphaBitsMask = 15;

    /// <summary>Of the free text that follows the header.</summary>
    public int IdLength { get; init; }

    public int Kind { get; init; }

    public int Width { get; init; }

    public int Height { get; init; }

    public int PixelBits { get; init; }

    public int AlphaBits { get; init; }

    public bool HasRuns { get; private init; }

    public int PixelLength => (PixelBits + 7) / 8;

    public int PixelStart => Length + IdLength + (MapCount * MapLength);

    public bool IsPlausible =>
        MapCount <= 1
        && Kind is >= Mapped and <= Grey
        && PixelBits is 8 or 15 or 16 or 24 or 32;

    private int MapCount { get; init; }

    private int MapLength { get; init; }

    public static TgaHeader Parse(byte[] bytes)
    {
        int mapEntries = bytes.Little(5, 2);
        int mapEntryBits = bytes[7];
        return new TgaHeader
        {
            IdLength = bytes[0],
            MapCount = bytes[1],
            Kind = bytes[2] & ~RunLengthFlag,
            HasRuns = (bytes[2] & RunLengthFlag) != 0,
            MapLength = mapEntries * ((mapEntryBits + 7) / 8),
            Width = bytes.Little(12, 2),
            Height = bytes.Little(14, 2),
            PixelBits = bytes[16],
            AlphaBits = bytes[17] & AlphaBitsMask,
        };
    }

    /// <summary>For plain rows from the bottom up, without a colour map.</summary>
    public void Write(Stream target)
    {
        var bytes = new byte[Length];
        bytes[0] = (byte)IdLength;
        bytes[2] = (byte)Kind;
        Bytes.Little(Width, 2).CopyTo(bytes, 12);
        Bytes.Little(Height, 2).CopyTo(bytes, 14);
        bytes[16] = (byte)PixelBits;
        bytes[17] = (byte)AlphaBits;
        target.Write(bytes);
    }
}
