namespace TvDenoise.Imaging;

internal enum SampleKind
{
    Unsigned,

    /// <summary>Held with half the range added, so that the lowest value is level 0.</summary>
    Signed,

    Float,
}

/// <summary>How a file holds its samples. Integers run from 0 to <paramref name="MaxLevel"/>, which is white.</summary>
internal sealed record SampleType(SampleKind Kind, int BitDepth, int MaxLevel)
{
    public bool IsFloat => Kind == SampleKind.Float;

    /// <summary>What to add to a level to get the value in the file.</summary>
    public int Origin => Kind == SampleKind.Signed ? -(1 << (BitDepth - 1)) : 0;

    public static SampleType Unsigned(int bitDepth) => new(SampleKind.Unsigned, bitDepth, (1 << bitDepth) - 1);

    public static SampleType Signed(int bitDepth) => new(SampleKind.Signed, bitDepth, (1 << bitDepth) - 1);

    /// <summary>Floats of 16, 32 or 64 bits. <see cref="MaxLevel"/> is the top of the grid that they are solved on.</summary>
    public static SampleType Float(int bitDepth) => new(SampleKind.Float, bitDepth, ushort.MaxValue);

    public override string ToString() => $"{BitDepth}-bit{Kind switch { SampleKind.Signed => " signed", SampleKind.Float => " float", _ => "" }}";

    /// <summary>Any white up to 65,535, as Netpbm allows.</summary>
    public static SampleType UpTo(int maxLevel)
    {
        int bitDepth = 1;
        while (maxLevel >> bitDepth != 0)
            bitDepth++;
        return new(SampleKind.Unsigned, bitDepth, maxLevel);
    }
}
