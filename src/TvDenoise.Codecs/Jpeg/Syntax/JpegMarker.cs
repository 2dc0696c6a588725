namespace TvDenoise.Codecs.Jpeg;

/// <summary>The second bytes of JPEG's markers, from table B.1 of ITU-T T.81.</summary>
internal static class JpegMarker
{
    public const byte Prefix = 0xFF;
    public const byte Baseline = 0xC0;
    public const byte Progressive = 0xC2;
    public const byte HuffmanTables = 0xC4;
    public const byte FirstArithmeticFrame = 0xC9;
    public const byte StartOfImage = 0xD8;
    public const byte EndOfImage = 0xD9;
    public const byte StartOfScan = 0xDA;
    public const byte QuantizationTables = 0xDB;
    public const byte NumberOfLines = 0xDC;
    public const byte RestartInterval = 0xDD;
    public const byte App0 = 0xE0;
    public const byte App1 = 0xE1;
    public const byte App2 = 0xE2;
    public const byte App11 = 0xEB;
    public const byte App13 = 0xED;
    public const byte App14 = 0xEE;
    public const byte Comment = 0xFE;

    private const byte Temporary = 0x01;
    private const byte Reserved = 0xC8;
    private const byte ArithmeticConditioning = 0xCC;
    private const byte LastFrame = 0xCF;
    private const byte FirstRestart = 0xD0;
    private const byte LastRestart = 0xD7;
    private const byte App15 = 0xEF;

    public static bool IsFrame(int marker) =>
        marker is >= Baseline and <= LastFrame
        && marker is not (HuffmanTables or Reserved or ArithmeticConditioning);

    public static bool IsMetadata(int marker) => marker is (>= App0 and <= App15) or Comment;

    public static bool IsRestart(int marker) => marker is >= FirstRestart and <= LastRestart;

    /// <summary>False for stuffing, fill, and the markers that mean nothing between segments.</summary>
    public static bool StartsSegment(int marker) =>
        marker is not (0 or Temporary or Prefix) && !IsRestart(marker);

    /// <summary>The marker between this restart interval, counted from 0, and the next.</summary>
    public static byte RestartAfter(int interval) => (byte)(FirstRestart + (interval % 8));

    public static void Write(Stream target, byte marker) => target.Write([Prefix, marker]);
}
