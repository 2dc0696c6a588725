namespace TvDenoise.Codecs.Bmp;

internal enum BmpCompression
{
    None = 0,
    RunLength8 = 1,
    RunLength4 = 2,
    BitFields = 3,
    AlphaBitFields = 6,
}

/// <summary>The file header of a BMP and the bitmap header after it, in any of its versions.</summary>
internal sealed record BmpHeader
{
    public const int FileHeaderLength = 14;

    // A version is known by its length.
    public const int CoreLength = 12;
    public const int InfoLength = 40;
    public const int Version5Length = 124;
    private const int ShortOs2Length = 16;
    private const int Version2Length = 52;
    private const int Version3Length = 56;
    private const int Os2Length = 64;
    private const int Version4Length = 108;

    // Colour spaces. The letters stand reversed in the file.
    public const int Srgb = 0x73524742;
    public const int EmbeddedProfile = 0x4D424544;
    public const int LinkedProfile = 0x4C494E4B;

    private const int EndpointsAndGammaLength = 48;
    private const int PerceptualIntent = 4;

    public int Length { get; init; }

    public long PixelStart { get; init; }

    public int Width { get; init; }

    public int Height { get; init; }

    public bool IsTopDown { get; init; }

    public int Bits { get; init; }

    public BmpCompression Compression { get; init; }

    public long XPerMeter { get; init; }

    public long YPerMeter { get; init; }

    /// <summary>0 for as many as the bits allow.</summary>
    public long PaletteCount { get; init; }

    /// <summary>Of red, green, blue and alpha, as the header states them.</summary>
    public uint[] Masks { get; init; } = new uint[4];

    public int ColorSpace { get; init; }

    /// <summary>From the start of the bitmap header.</summary>
    public long ProfileOffset { get; init; }

    public long ProfileLength { get; init; }

    public bool HasPalette => Bits <= 8;

    public bool HasRuns => Compression is BmpCompression.RunLength8 or BmpCompression.RunLength4;

    public bool HasMasks => Compression is BmpCompression.BitFields or BmpCompression.AlphaBitFields;

    public long RowLength => (((long)Width * Bits) + 7) / 8;

    /// <summary>Rows are padded to whole words.</summary>
    public long Stride => (RowLength + 3) & ~3;

    public long PixelEnd => PixelStart + (Stride * Height);

    private bool IsSupported => Compression switch
    {
        BmpCompression.None => Bits is 1 or 2 or 4 or 8 or 16 or 24 or 32,
        BmpCompression.RunLength8 => Bits == 8,
        BmpCompression.RunLength4 => Bits == 4,
        _ => HasMasks && Bits is 16 or 32,
    };

    public static bool IsKnownLength(int length) => length
        is CoreLength or ShortOs2Length or InfoLength or Version2Length or Version3Length
        or Os2Length or Version4Length or Version5Length;

    public static BmpHeader Read(FileBytes file)
    {
        byte[] start = file.Read(0, FileHeaderLength + 4);
        int length = start.Little(FileHeaderLength, 4);
        BmpHeader header = length == CoreLength ? ReadCore(file) : ReadInfo(file, length);
        header = header with { Length = length, PixelStart = (uint)start.Little(10, 4) };

        bool hasSize = header is { Width: > 0, Height: > 0, Bits: > 0 };
        Fail.Unless(hasSize && header.PixelStart >= FileHeaderLength + length, "its header is invalid");
        file.Require(header.PixelStart, 1);
        if (!header.IsSupported)
            throw Fail.Unsupported($"BMP of {header.Bits} bits with compression {(int)header.Compression}");
        return header;
    }

    /// <summary>The row of the picture that is stored at this place.</summary>
    public int RowOf(int stored) => IsTopDown ? stored : Height - 1 - stored;

    /// <summary>For the length of the info header or of version 5.</summary>
    public void Write(Stream target)
    {
        const short Planes = 1;
        const int Reserved = 0;
        const int ImportantColors = 0;
        using var writer = new BinaryWriter(target, System.Text.Encoding.ASCII, leaveOpen: true);
        writer.Write("BM"u8.ToArray());
        writer.Write((uint)(PixelEnd + ProfileLength));
        writer.Write(Reserved);
        writer.Write((uint)PixelStart);

        writer.Write(Length);
        writer.Write(Width);
        writer.Write(Height);
        writer.Write(Planes);
        writer.Write((short)Bits);
        writer.Write((int)Compression);
        writer.Write((uint)(PixelEnd - PixelStart));
        writer.Write((int)XPerMeter);
        writer.Write((int)YPerMeter);
        writer.Write((int)PaletteCount);
        writer.Write(ImportantColors);
        if (Length == InfoLength)
            return;

        foreach (uint mask in Masks)
            writer.Write(mask);
        writer.Write(ColorSpace);
        writer.Write(new byte[EndpointsAndGammaLength]);
        writer.Write(PerceptualIntent);
        writer.Write((uint)ProfileOffset);
        writer.Write((uint)ProfileLength);
        writer.Write(Reserved);
    }

    private static BmpHeader ReadCore(FileBytes file)
    {
        byte[] fields = file.Read(FileHeaderLength, CoreLength);
        return new BmpHeader
        {
            Width = fields.Little(4, 2),
            Height = fields.Little(6, 2),
            Bits = fields.Little(10, 2),
        };
    }

    /// <summary>The fields that a version lacks are zero.</summary>
    private static BmpHeader ReadInfo(FileBytes file, int length)
    {
        byte[] fields = file.Read(FileHeaderLength, length);
        var compression = (BmpCompression)(length >= InfoLength ? fields.Little(16, 4) : 0);

        // After the plain info header come the masks, just where the later versions have them.
        if (length == InfoLength && compression == BmpCompression.BitFields)
            fields = file.Read(FileHeaderLength, Version2Length);
        if (length == InfoLength && compression == BmpCompression.AlphaBitFields)
            fields = file.Read(FileHeaderLength, Version3Length);
        Array.Resize(ref fields, Version5Length);

        uint Word(int at) => (uint)fields.Little(at, 4);
        long height = fields.Little(8, 4);
        return new BmpHeader
        {
            Width = fields.Little(4, 4),
            Height = (int)Math.Abs(height),
            IsTopDown = height < 0,
            Bits = fields.Little(14, 2),
            Compression = compression,
            XPerMeter = Word(24),
            YPerMeter = Word(28),
            PaletteCount = Word(32),
            Masks = [Word(40), Word(44), Word(48), Word(52)],
            ColorSpace = fields.Little(56, 4),
            ProfileOffset = Word(112),
            ProfileLength = Word(116),
        };
    }
}
