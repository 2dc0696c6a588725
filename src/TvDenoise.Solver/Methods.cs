using TvDenoise.Solver.Classic;
using TvDenoise.Solver.Exact;
using TvDenoise.Solver.Iterative;

namespace TvDenoise.Solver;

/// <summary>Hands a problem to the method that was asked for.</summary>
internal static class Methods
{
    /// <summary>A field of floats and its next value, for each direction and for the pixels.</summary>
    private const int ContinuousBytesPerValue = 2 * sizeof(float);

    /// <summary>An exact method's result is always proved.</summary>
    /// <exception cref="ProofFailedException">Two exact methods failed their proofs.</exception>
    public static Solution Solve(
        Problem problem, Plane result, MethodOptions options, Workers workers)
    {
        if (options.IsDual)
            return DualMethod.Solve([problem], [result], options, workers)[0];
        if (options.Method == TvMethod.GradientDescent)
            return GradientDescent.Solve(problem, result, options, workers.Token);
        if (options.IsExact)
            return ExactMethods.Solve(problem, result, options, workers);
        return Annealing.Solve(
            new CutProblem(problem), result, options.IterationLimit, options.Seed, workers.Token);
    }

    /// <summary>The working memory for one plane, besides the observation and the result.</summary>
    /// <param name="beta">If it is known. A huge one may need the general network.</param>
    public static double BytesFor(
        double pixels, int directions, int levels, MethodOptions options, double beta = 0)
    {
        if (options.Method == TvMethod.Ishikawa)
            return Ishikawa.BytesFor(pixels, directions, levels);
        if (options.UsesNetwork)
            return PixelNetwork.BytesFor(pixels, directions);
        if (options.Method != TvMethod.Exact)
            return pixels * ContinuousBytesPerValue * (1 + directions);
        return CutProblem.MayBeWide(beta, directions, levels)
            ? PixelNetwork.BytesFor(pixels, directions)
            : pixels * SolverState.BytesPerNode(directions);
    }
}
