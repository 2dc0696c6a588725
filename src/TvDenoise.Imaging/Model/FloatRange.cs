using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;

namespace TvDenoise.Imaging;

/// <summary>The float values that stand for black and white.</summary>
internal sealed record FloatRange(double Black, double White)
{
    public static FloatRange Unit { get; } = new(0, 1);

    /// <summary>Values below this one are strays, and no part of the picture.</summary>
    public double Lowest { get; init; } = double.MinValue;

    /// <summary>Values above this one are strays.</summary>
    public double Highest { get; init; } = double.MaxValue;

    /// <summary>False for a stray, an infinity and NaN.</summary>
    [MethodImpl(Jit.Inline)]
    public bool Admits(double value) =>
        double.IsFinite(value) && value >= Lowest && value <= Highest;

    /// <summary>0 for black and 1 for white. Halved, so that no range of doubles overflows.</summary>
    [MethodImpl(Jit.Inline)]
    public double Share(double value) =>
        ((value / 2) - (Black / 2)) / ((White / 2) - (Black / 2));

    /// <summary>How many values from the start are sure to be admitted.</summary>
    [MethodImpl(Jit.Hot)]
    public int CountAdmitted(double[] values)
    {
        var lowest = new Vector<double>(Math.Max(Lowest, double.MinValue));
        var highest = new Vector<double>(Math.Min(Highest, double.MaxValue));
        int count = 0;
        foreach (Vector<double> lanes in MemoryMarshal.Cast<double, Vector<double>>(values))
        {
            if (!Vector.GreaterThanOrEqualAll(lanes, lowest) || !Vector.LessThanOrEqualAll(lanes, highest))
                break;
            count += Vector<double>.Count;
        }

        return count;
    }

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
