using System.Runtime.CompilerServices;

namespace TvDenoise.Imaging;

/// <summary>The float values that stand for black and white.</summary>
internal sealed record FloatRange(double Black, double White)
{
    public static FloatRange Unit { get; } = new(0, 1);

    /// <summary>Values below this one are strays, and no part of the picture.</summary>
    public double Lowest { get; init; } = double.MinValue;

    /// <summary>Values above this one are strays.</summary>
    public double Highest { get; init; } = double.MaxValue;

    /// <summary>The range of these channels together, by <see cref="FloatCensus"/>.</summary>
    public static FloatRange Of(IEnumerable<Channel> channels)
    {
        var census = new FloatCensus();
        census.Add(channels);
        return census.Range(out _);
    }

    /// <summary>False for a stray, an infinity and NaN.</summary>
    [MethodImpl(Jit.Inline)]
    public bool Admits(double value) =>
        double.IsFinite(value) && value >= Lowest && value <= Highest;

    /// <summary>0 for black and 1 for white. Halved, so that no range of doubles overflows.</summary>
    [MethodImpl(Jit.Inline)]
    public double Share(double value) =>
        ((value / 2) - (Black / 2)) / ((White / 2) - (Black / 2));

    /// <summary>The nearest of 65,536 levels; 0 for NaN.</summary>
    [MethodImpl(Jit.Inline)]
    public ushort ToLevel(double value)
    {
        double share = Share(value);
        return (ushort)(share > 0 ? (int)Math.Round((share < 1 ? share : 1) * ushort.MaxValue) : 0);
    }

    [MethodImpl(Jit.Hot)]
    public ushort[] ToLevels(double[] values)
    {
        ushort[] levels = Arrays.Uninitialized<ushort>(values.Length);
        for (int index = 0; index < values.Length; index++)
            levels[index] = ToLevel(values[index]);
        return levels;
    }

    public double FromLevel(double level)
    {
        double share = level / ushort.MaxValue;
        return (Black * (1 - share)) + (White * share);
    }
}
