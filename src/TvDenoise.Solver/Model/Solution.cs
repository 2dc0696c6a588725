namespace TvDenoise.Solver;

/// <summary>What a method found.</summary>
public sealed class Solution
{
    internal Solution(Plane result, bool isExact, int iterations)
    {
        Result = result;
        IsExact = isExact;
        Iterations = iterations;
    }

    public Plane Result { get; }

    /// <summary>True only when the result was proved to be a minimiser.</summary>
    public bool IsExact { get; }

    /// <summary>Sweeps, steps or cuts, as the method counts its work.</summary>
    internal int Iterations { get; }

    /// <summary>Whether the first proof failed, so that this result is another method's.</summary>
    internal bool WasSolvedAgain { get; init; }

    /// <summary>From the dual methods: a bound on the distance to the true minimiser.</summary>
    /// <remarks>It holds before rounding, as RMS where white is 255.</remarks>
    internal double? ErrorBound { get; init; }

    /// <summary>Whether the limit on iterations came before the method's own stopping rule.</summary>
    internal bool RanOutOfIterations { get; init; }
}
