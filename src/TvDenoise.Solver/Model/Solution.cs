namespace TvDenoise.Solver;

/// <summary>What a method found.</summary>
public sealed class Solution
{
    internal Solution(Plane result, bool isExact, int iterations)
    {
        (Result, IsExact, Iterations) = (result, isExact, iterations);
    }

    public Plane Result { get; }

    /// <summary>True only when the result was proved to be a minimiser.</summary>
    public bool IsExact { get; }

    /// <summary>Sweeps, steps or cuts, as the method counts its work.</summary>
    internal int Iterations { get; }

    /// <summary>From the dual methods: at most this far from the true minimiser before rounding, as RMS where white is 255.</summary>
    internal double? ErrorBound { get; init; }

    /// <summary>Whether the limit on iterations ended the method before its own stopping rule did.</summary>
    internal bool RanOutOfIterations { get; init; }
}
