namespace TvDenoise.Imaging;

internal enum SampleKind
{
    Unsigned,

    /// <summary>Up to 16 bits, held with half the range added: the lowest value is level 0.</summary>
    Signed,

    Float,
}

/// <summary>How a file holds its samples. Levels run from 0 to MaxLevel, which is white.</summary>
internal sealed record SampleType(SampleKind Kind, int BitDepth, int MaxLevel)
{
    private const int MostLevelBits = 16;

    /// <summary>
    /// Whether the samples are held as floats, and solved on 65,536 levels across their range.
    /// Integers of more than 16 bits are too.
    /// </summary>
    public bool IsFloat => Kind == SampleKind.Float || BitDepth > MostLevelBits;

    /// <summary>What to add to a level to get the value in the file.</summary>
    public int Origin => Kind == SampleKind.Signed && !IsFloat ? -(1 << (BitDepth - 1)) : 0;

    public static SampleType Unsigned(int bitDepth) => Of(SampleKind.Unsigned, bitDepth);

    public static SampleType Signed(int bitDepth) => Of(SampleKind.Signed, bitDepth);

    /// <summary>Floats of 32 or 64 bits.</summary>
    public static SampleType Float(int bitDepth) => Of(SampleKind.Float, bitDepth);

    /// <summary>Any white up to 65,535, as Netpbm allows.</summary>
    public static SampleType UpTo(int maxLevel)
    {
        int bitDepth = 1;
        while (maxLevel >> bitDepth != 0)
            bitDepth++;
        return new(SampleKind.Unsigned, bitDepth, maxLevel);
    }

    /// <summary>For a type held as floats: a wide integer is rounded, and kept in its bounds.</summary>
    public double Nearest(double value)
    {
        if (Kind == SampleKind.Float)
            return value;
        double count = 1L << BitDepth;
        double lowest = Kind == SampleKind.Signed ? -count / 2 : 0;
        return Math.Clamp(Math.Round(value), lowest, lowest + count - 1);
    }

    public override string ToString() => Kind switch
    {
        SampleKind.Signed => $"{BitDepth}-bit signed",
        SampleKind.Float => $"{BitDepth}-bit float",
        _ => $"{BitDepth}-bit",
    };

    private static SampleType Of(SampleKind kind, int bitDepth) =>
        new(kind, bitDepth, (1 << Math.Min(bitDepth, MostLevelBits)) - 1);
}
