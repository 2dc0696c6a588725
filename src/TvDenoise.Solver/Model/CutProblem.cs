namespace TvDenoise.Solver;

/// <summary>A problem in fixed point. Every exact method works on these integers, so all return the same pixels.</summary>
/// <remarks>
/// The pixels at level k or above are the smallest set S that minimises the sum over S of Slope(pixel, k), plus the
/// capacities of the edges that leave S. The rounding here decides results that users have pinned: do not change it.
/// </remarks>
internal sealed class CutProblem
{
    /// <summary>Sums of this size leave 32-bit arithmetic the room that the fast solver needs.</summary>
    public const int Headroom = 1 << 29;

    // More than can ever flow through one edge, yet small enough to add up in 64 bits.
    private const double LargestCapacity = 1L << 57;
    private const double LargestSlope = 1L << 32;

    private readonly double _scale;
    private readonly double _slopeLimit;
    private readonly double _step;

    public CutProblem(Problem problem)
    {
        Problem = problem;
        _step = problem.Step;
        bool squared = problem.Fidelity == Fidelity.L2;
        double weights = 0;
        for (int direction = 0; direction < problem.Stencil.Directions.Length; direction++)
            weights += 2 * (problem.EdgeWeights?[direction].Max() ?? problem.Stencil.Directions[direction].Weight);

        // L2 is counted in levels, which makes its slopes whole numbers and a half.
        double unit = squared ? 1 / (2 * problem.Observed.Step) : 1;
        double pull = problem.Beta * weights * unit;
        double range = squared ? problem.Observed.Levels + pull : (2 * pull) + (problem.Fidelity.IsConvex ? 0 : 2 * Plane.White);
        FractionBits = squared ? 4 : 8;
        while (FractionBits < 40 && range * (2L << FractionBits) <= Headroom)
            FractionBits++;
        _scale = unit * (1L << FractionBits);
        IsNarrow = range * (1L << FractionBits) <= Headroom;

        // Where slopes never fall, one that outweighs all of a pixel's edges decides the pixel, however much steeper it is.
        double edges = Math.Ceiling(pull * (1L << FractionBits)) + (2 * problem.Stencil.Directions.Length);
        _slopeLimit = problem.Fidelity.IsConvex ? Math.Min(edges + 1, LargestSlope) : LargestSlope;
    }

    public Problem Problem { get; private set; }

    public int FractionBits { get; }

    /// <summary>Whether the capacities fit 32-bit arithmetic, as they do for any Beta below 20,000.</summary>
    public bool IsNarrow { get; }

    /// <summary>Whether Slope(pixel, k) is (k - 1/2 - observed) * 2^FractionBits, up to the limit on slopes.</summary>
    public bool IsQuadratic => Problem.Fidelity == Fidelity.L2 && IsPlain;

    /// <summary>Whether the result has the observation's levels and every pixel the same data weight.</summary>
    public bool IsPlain => Problem.Levels == Problem.Observed.Levels && Problem.DataWeights is null;

    /// <summary>Another data term on the same levels and the very same capacities.</summary>
    public CutProblem WithData(Plane observed, Fidelity fidelity, float[]? weights)
    {
        var other = (CutProblem)MemberwiseClone();
        other.Problem = Problem with { Observed = observed, Fidelity = fidelity, DataWeights = weights };
        return other;
    }

    /// <summary>What the data term gains as a pixel rises from level - 1 to level, for levels from 1 to Levels - 1.</summary>
    public long Slope(int pixel, int level) => Slope(level, Problem.Observed.Samples[pixel], Problem.DataWeights?[pixel] ?? 1);

    public long Slope(int level, int observed, float weight)
    {
        if (weight == 0)
            return 0;
        double slope = Problem.Fidelity.Slope((level - 1) * _step, level * _step, observed * Problem.Observed.Step);
        return (long)Math.Round(Math.Clamp(slope * weight * _scale, -_slopeLimit, _slopeLimit));
    }

    /// <summary>The capacity, each way, of the edge that starts from a pixel.</summary>
    public long Capacity(int direction, int pixel) =>
        (long)Math.Round(Math.Min(Problem.Beta * Problem.Weight(direction, pixel) * _scale, LargestCapacity));
}
