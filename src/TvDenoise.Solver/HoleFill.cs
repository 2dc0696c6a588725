namespace TvDenoise.Solver;

/// <summary>Chooses among the many equally good fills of pixels that have no data term.</summary>
/// <remarks>
/// The smallest minimiser fills them too dark. With the other pixels held, the midpoint of the darkest and the
/// brightest fill, rounded down, is a minimiser too (the energy is discretely midpoint convex) and leans neither way.
/// </remarks>
internal static class HoleFill
{
    private static readonly Fidelity Held = new SuppliedFidelity((lower, upper, v) => (lower + upper) / 2 < v ? double.NegativeInfinity : double.PositiveInfinity);

    public static Solution Center(CutProblem problem, Solution smallest, Func<CutProblem, Solution> solve)
    {
        if (problem.Problem.DataWeights is not { } weights || Array.IndexOf(weights, 0f) < 0)
            return smallest;

        // The brightest fill is the darkest fill of the negative.
        Plane result = smallest.Result;
        int last = result.Levels - 1;
        var negative = new int[result.Count];
        for (int pixel = 0; pixel < negative.Length; pixel++)
            negative[pixel] = last - result.Samples[pixel];
        Solution darkest = solve(problem.WithData(result.With(negative), Held, weights));
        for (int pixel = 0; pixel < negative.Length; pixel++)
            result.Samples[pixel] = (result.Samples[pixel] + last - darkest.Result.Samples[pixel]) / 2;
        return new Solution(result, smallest.IsExact && darkest.IsExact, smallest.Iterations + darkest.Iterations);
    }
}
