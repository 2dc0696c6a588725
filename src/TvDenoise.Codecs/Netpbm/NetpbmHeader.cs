using System.Globalization;
using TvDenoise.Imaging;

namespace TvDenoise.Codecs.Netpbm;

/// <summary>By the digit after the P of the plain form. That of the raw form is three more.</summary>
internal enum NetpbmKind
{
    Bitmap = 1,
    Greymap = 2,
    Pixmap = 3,
}

/// <param name="Comments">Whole lines, each with its # and its end.</param>
internal sealed record NetpbmHeader(
    NetpbmKind Kind, bool IsPlain, int Width, int Height, int White, byte[] Comments)
{
    private const int RawOffset = 3;

    public bool IsBitmap => Kind == NetpbmKind.Bitmap;

    public int Channels => Kind == NetpbmKind.Pixmap ? 3 : 1;

    public SampleType Type => SampleType.UpTo(White);

    /// <summary>Of the raw form.</summary>
    public SampleRows Rows => new(this switch
    {
        { IsBitmap: true } => 1,
        { White: <= byte.MaxValue } => 8,
        _ => 16,
    });

    public long RowLength => Rows.Length(Width, Channels);

    /// <returns>Null for other bytes than a P and a digit from 1 to 6.</returns>
    public static NetpbmKind? KindOf(byte[] magic) =>
        magic is [(byte)'P', >= (byte)'1' and <= (byte)'6', ..]
            ? NetpbmKind.Bitmap + ((magic[1] - '1') % RawOffset)
            : null;

    public static NetpbmHeader Read(NetpbmText text)
    {
        byte[] magic = text.Take(2);
        NetpbmKind kind = KindOf(magic) ?? throw Fail.Corrupt("a picture in it has no header");
        bool isPlain = magic[1] - '0' == (int)kind;

        var comments = new List<byte>();
        int width = text.Number(comments);
        int height = text.Number(comments);
        int white = kind == NetpbmKind.Bitmap ? 1 : text.Number(comments);
        Fail.Unless(width > 0 && height > 0 && white is > 0 and <= ushort.MaxValue, "its header is invalid");
        return new NetpbmHeader(kind, isPlain, width, height, white, [.. comments]);
    }

    public void Write(Stream target)
    {
        void WriteLine(FormattableString line) =>
            target.Write(Bytes.Ascii(line.ToString(CultureInfo.InvariantCulture) + "\n"));

        WriteLine($"P{(int)Kind + (IsPlain ? 0 : RawOffset)}");
        target.Write(Comments);
        WriteLine($"{Width} {Height}");
        if (!IsBitmap)
            WriteLine($"{White}");
    }
}
