using System.Numerics;

namespace TvDenoise.Solver;

/// <summary>Chooses among the many equally good fills of pixels that have no data term.</summary>
/// <remarks>
/// The smallest minimiser fills them too dark. With the other pixels held, the midpoint of
/// the darkest and the brightest fill, rounded down, leans neither way. It is a minimiser
/// too, because the energy is discretely midpoint convex.
/// </remarks>
internal static class HoleFill
{
    private static readonly Fidelity Held = new SuppliedFidelity((lower, upper, v) =>
        (lower + upper) / 2 < v ? double.NegativeInfinity : double.PositiveInfinity);

    public static Solution Center(
        CutProblem problem, Solution smallest, Func<CutProblem, Solution> solve)
    {
        float[]? weights = problem.Source.DataWeights;
        if (!smallest.IsExact || weights is null || Array.IndexOf(weights, 0f) < 0)
            return smallest;

        // The brightest fill is the darkest fill of the negative.
        Plane result = smallest.Result;
        int last = result.Levels - 1;
        var negative = new int[result.Count];
        for (int pixel = 0; pixel < negative.Length; pixel++)
            negative[pixel] = last - result.Samples[pixel];
        Solution darkest = solve(problem.WithData(result.With(negative), Held, weights));

        int[] proved = negative;
        Array.Copy(result.Samples, proved, proved.Length);
        for (int pixel = 0; pixel < proved.Length; pixel++)
        {
            int brightest = last - darkest.Result.Samples[pixel];
            result.Samples[pixel] = (proved[pixel] + brightest) / 2;
        }

        bool holds = darkest.IsExact && HasSameEnergy(problem, proved, result);
        return new Solution(result, holds, smallest.Iterations + darkest.Iterations);
    }

    /// <summary>Carries the proof over: only holes have changed, and the variation has not.</summary>
    public static bool HasSameEnergy(CutProblem problem, int[] proved, Plane filled)
    {
        var neighbors = new Neighbors(problem);
        int[] labels = filled.Samples;
        BigInteger gain = 0;
        for (int pixel = 0; pixel < filled.Count; pixel++)
        {
            if (labels[pixel] == proved[pixel])
                continue;
            if (problem.Source.DataWeights?[pixel] != 0)
                return false;
            foreach (var (other, capacity) in neighbors.Of(pixel))
            {
                bool counted = other < pixel && labels[other] != proved[other];
                int before = Math.Abs(proved[pixel] - proved[other]);
                int after = Math.Abs(labels[pixel] - labels[other]);
                if (!counted && after != before)
                    gain += (BigInteger)capacity * (after - before);
            }
        }

        return gain.IsZero && filled.IsWithinLevels();
    }
}
