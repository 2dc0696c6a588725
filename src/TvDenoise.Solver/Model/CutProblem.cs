using System.Runtime.CompilerServices;

namespace TvDenoise.Solver;

/// <summary>A problem in fixed point. All exact methods work on these integers.</summary>
/// <remarks>
/// The pixels at level k or above are the smallest set S that minimises the sum over S of
/// Slope(pixel, k), plus the capacities of the edges that leave S.
/// The rounding here decides results that users have pinned: do not change it.
/// </remarks>
internal sealed class CutProblem
{
    /// <summary>Sums of this size leave the fast solver room in 32 bits.</summary>
    public const int Headroom = 1 << 29;

    // More than can ever flow through one edge, yet small enough to add up in 64 bits.
    private const double LargestCapacity = 1L << 57;
    private const double LargestSlope = 1L << 32;

    private const int LeastSquaredFractionBits = 4;
    private const int LeastFractionBits = 8;
    private const int MostFractionBits = 40;

    // A fidelity whose finest detail gets fewer units than the first is given the second.
    private const int BlurredUnits = 4;
    private const int SharpUnits = 64;

    /// <summary>Beyond this, the scale would overflow a double.</summary>
    private const int MostSharpeningBits = 1000;

    // Enough for sweeps to spread one unit over a region: any, or one of a few pixels.
    private const int KeptZeros = 14;
    private const int KeptZerosForTinyRegions = 4;

    /// <summary>Under L1, regions stay tiny while a pixel's edges pull no harder than this.</summary>
    private const double TinyRegionPull = 2;

    private readonly double _slopeLimit;
    private readonly double _step;

    public CutProblem(Problem problem)
    {
        Source = problem;
        _step = problem.Step;
        bool squared = problem.Fidelity == Fidelity.L2;

        // L2 is counted in levels, which makes its slopes whole numbers and a half.
        double unit = squared ? 1 / (2 * Observed.Step) : 1;

        // The most that all of a pixel's edges can carry.
        double pull = problem.Beta * WeightAroundPixel(problem) * unit;
        double range = squared ? Observed.Levels + pull : RangeOfSlopes(pull);
        FractionBits = squared
            ? BitsThatFit(range, LeastSquaredFractionBits)
            : Sharpen(BitsThatFit(range, LeastFractionBits));

        double one = PowerOfTwo(FractionBits);
        Scale = unit * one;
        IsNarrow = range * one <= Headroom;

        // Where slopes never fall, one that outweighs all of a pixel's edges decides the
        // pixel, however much steeper it is.
        double edges = Math.Ceiling(pull * one) + (2 * Directions.Length);
        _slopeLimit = Fidelity.IsConvex ? Math.Min(edges + 1, LargestSlope) : LargestSlope;
    }

    /// <summary>The same problem in real numbers.</summary>
    public Problem Source { get; private set; }

    public Plane Observed => Source.Observed;

    public Fidelity Fidelity => Source.Fidelity;

    public Direction[] Directions => Source.Stencil.Directions;

    /// <summary>The levels of the result.</summary>
    public int Levels => Source.Levels;

    public int FractionBits { get; private set; }

    /// <summary>The integer that stands for a slope of 1.</summary>
    public double Scale { get; private set; }

    /// <summary>Whether the capacities fit 32-bit arithmetic.</summary>
    public bool IsNarrow { get; }

    /// <summary>
    /// Whether Slope(pixel, k) is (k - 1/2 - observed) * 2^FractionBits for a pixel of full weight, up to the
    /// limit on slopes.
    /// </summary>
    public bool HasStraightSlopes => Fidelity == Fidelity.L2 && Levels == Observed.Levels;

    /// <summary>Whether that is so for every pixel.</summary>
    public bool IsQuadratic => HasStraightSlopes && IsPlain;

    /// <summary>
    /// Whether the result has the observation's levels, and every pixel the same data weight.
    /// </summary>
    public bool IsPlain => Levels == Observed.Levels && Source.DataWeights is null;

    /// <summary>Whether <see cref="WithoutIdleBits"/> has left only a few bits.</summary>
    public bool HasFewBits => Fidelity == Fidelity.L1 && FractionBits < LeastFractionBits;

    /// <summary>Whether all edges of one direction have the same capacity.</summary>
    public bool HasUniformEdges => Source.EdgeWeights is null;

    /// <summary>False only where an L2 or L1 problem of this kind is sure to be narrow.</summary>
    public static bool MayBeWide(double beta, int directions, int levels)
    {
        double levelsPerGrey = Math.Max(1, (levels - 1) / Plane.White);
        double pull = beta * 2 * directions;
        double squared = (levels + (pull * levelsPerGrey / 2)) * (1 << LeastSquaredFractionBits);
        double other = 2 * pull * (1 << LeastFractionBits);
        return Math.Max(squared, other) > Headroom;
    }

    /// <summary>Another data term or a part of the plane, on the same levels and in the same fixed point.</summary>
    public CutProblem WithSameCapacities(Problem source)
    {
        var other = (CutProblem)MemberwiseClone();
        other.Source = source;
        return other;
    }

    /// <summary>Under L1, the same integers without most of the zeros that they all end in.</summary>
    /// <remarks>Round weights make many regions tie, and sweeps must settle a tie to the last bit.</remarks>
    public CutProblem WithoutIdleBits()
    {
        if (Fidelity != Fidelity.L1 || !IsPlain || !HasUniformEdges || !IsNarrow || Scale > _slopeLimit)
            return this;
        int usedBits = (int)Math.Min(Scale, Headroom);
        for (int direction = 0; direction < Directions.Length; direction++)
            usedBits |= (int)Capacity(direction, 0);
        bool hasTinyRegions = Source.Beta * WeightAroundPixel(Source) <= TinyRegionPull;
        int kept = hasTinyRegions ? KeptZerosForTinyRegions : KeptZeros;
        int idle = Math.Max(0, Bits.Lowest(usedBits) - kept);
        var shorter = (CutProblem)MemberwiseClone();
        shorter.FractionBits -= idle;
        shorter.Scale /= PowerOfTwo(idle);
        return shorter;
    }

    /// <summary>What the data term gains as a pixel rises from level - 1 to level.</summary>
    /// <param name="level">From 1 to Levels - 1.</param>
    public long Slope(int pixel, int level) =>
        Slope(level, Observed.Samples[pixel], Source.DataWeights?[pixel] ?? 1);

    public long Slope(int level, int observed, float weight) =>
        weight == 0 ? 0 : (long)Math.Round(UnroundedSlope(level, observed, weight));

    public double UnroundedSlope(int level, int observed, float weight)
    {
        double slope = Fidelity.Slope((level - 1) * _step, level * _step, observed * Observed.Step);
        return Math.Clamp(slope * weight * Scale, -_slopeLimit, _slopeLimit);
    }

    /// <summary>The capacity, each way, of the edge that starts from a pixel.</summary>
    [MethodImpl(Jit.Inline)]
    public long Capacity(int direction, int pixel) => CapacityOf(Source.Weight(direction, pixel));

    [MethodImpl(Jit.Inline)]
    public long CapacityOf(double weight) => (long)Math.Round(Math.Min(Source.Beta * weight * Scale, LargestCapacity));

    private static double PowerOfTwo(int exponent)
    {
        const int Bias = 1023;
        const int MantissaBits = 52;
        return BitConverter.Int64BitsToDouble((long)(exponent + Bias) << MantissaBits);
    }

    private static double WeightAroundPixel(Problem problem)
    {
        Direction[] directions = problem.Stencil.Directions;
        double sum = 0;
        for (int index = 0; index < directions.Length; index++)
            sum += 2 * (problem.EdgeWeights is { } weights ? Largest(weights[index]) : directions[index].Weight);
        return sum;
    }

    [MethodImpl(Jit.Hot)]
    private static float Largest(float[] weights)
    {
        float largest = 0;
        foreach (float weight in weights)
        {
            if (weight > largest)
                largest = weight;
        }

        return largest;
    }

    private static int BitsThatFit(double range, int least)
    {
        int bits = least;
        while (bits < MostFractionBits && range * PowerOfTwo(bits + 1) <= Headroom)
            bits++;
        return bits;
    }

    private double RangeOfSlopes(double pull) =>
        (2 * pull) + (Fidelity.IsConvex ? 0 : 2 * Plane.White);

    /// <summary>Adds bits where a huge Beta has left so few that slopes would round away.</summary>
    private int Sharpen(int bits)
    {
        double finest = Fidelity.FinestSlope(_step);
        if (finest * PowerOfTwo(bits) >= BlurredUnits)
            return bits;
        while (finest * PowerOfTwo(bits) < SharpUnits)
        {
            if (++bits > MostSharpeningBits)
                throw new ArgumentException("The threshold is too small to compute with.");
        }

        return bits;
    }
}
