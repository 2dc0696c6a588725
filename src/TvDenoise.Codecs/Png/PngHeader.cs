using TvDenoise.Imaging;

namespace TvDenoise.Codecs.Png;

internal enum PngColorType
{
    Grey = 0,
    Rgb = 2,
    Indexed = 3,
    GreyAlpha = 4,
    RgbAlpha = 6,
}

/// <summary>The IHDR chunk.</summary>
internal sealed record PngHeader(
    int Width, int Height, int Bits, PngColorType ColorType, bool IsInterlaced = false)
{
    private const int Length = 13;
    private const byte Deflate = 0;
    private const byte FilterByRow = 0;
    private const byte NotInterlaced = 0;
    private const byte Adam7 = 1;

    public bool IsIndexed => ColorType == PngColorType.Indexed;

    public bool IsGrey => ColorType is PngColorType.Grey or PngColorType.GreyAlpha;

    public int Channels => ColorType switch
    {
        PngColorType.GreyAlpha => 2,
        PngColorType.Rgb => 3,
        PngColorType.RgbAlpha => 4,
        _ => 1,
    };

    public SampleType Type => SampleType.Unsigned(Bits);

    public SampleRows Rows => new(Bits);

    /// <summary>How far back the filters look: the bytes of a pixel, and at least one.</summary>
    public int PixelLength => RowLength(1);

    private bool IsValid => Width > 0 && Height > 0 && ColorType switch
    {
        PngColorType.Grey => Bits is 1 or 2 or 4 or 8 or 16,
        PngColorType.Indexed => Bits is 1 or 2 or 4 or 8,
        PngColorType.Rgb or PngColorType.GreyAlpha or PngColorType.RgbAlpha => Bits is 8 or 16,
        _ => false,
    };

    public static PngHeader Read(FileBytes file)
    {
        byte[] head = file.Read(PngChunk.Signature.Length, PngChunk.HeadLength + Length);
        string type = head.Text(4, 4);
        if (type == "CgBI")
            throw Fail.Unsupported("Apple's variant of PNG");

        byte[] fields = head.From(PngChunk.HeadLength);
        byte interlace = fields[12];
        var header = new PngHeader(
            Width: fields.Big(0, 4),
            Height: fields.Big(4, 4),
            Bits: fields[8],
            ColorType: (PngColorType)fields[9],
            IsInterlaced: interlace == Adam7);
        Fail.Unless(type == "IHDR" && header.IsValid && interlace <= Adam7, "its header is invalid");
        return header;
    }

    public static PngHeader For(Page page, bool indexed)
    {
        PngColorType colorType = page.ChannelCount switch
        {
            1 => indexed ? PngColorType.Indexed : PngColorType.Grey,
            2 => PngColorType.GreyAlpha,
            3 => PngColorType.Rgb,
            _ => PngColorType.RgbAlpha,
        };
        return new PngHeader(page.Width, page.Height, page.Type.BitDepth, colorType);
    }

    public int RowLength(int pixels)
    {
        const int LongestRow = 1 << 30;
        long length = Rows.Length(pixels, Channels);
        if (length > LongestRow)
            throw new TvException(TvErrorId.ImageTooLarge, "A row of it takes more than 1 GB.");
        return (int)length;
    }

    public PngChunk ToChunk()
    {
        byte[] size = [.. Bytes.Big(Width, 4), .. Bytes.Big(Height, 4)];
        byte[] methods = [Deflate, FilterByRow, NotInterlaced];
        return new PngChunk("IHDR", [.. size, (byte)Bits, (byte)ColorType, .. methods]);
    }
}
