using System.Numerics;
using System.Runtime.CompilerServices;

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
        if (!smallest.IsExact || problem.Source.DataWeights is not { } weights)
            return smallest;
        Plane result = smallest.Result;
        var groups = new HoleGroups(result, weights);
        bool holds = true;
        int iterations = smallest.Iterations;
        for (int group = 0; group < groups.Windows.Count; group++)
        {
            Window window = groups.Windows[group];
            Plane proved = window.Cut(result);

            // The brightest fill is the darkest fill of the negative.
            CutProblem negative = NegativeIn(window, problem, proved);
            Solution darkest = solve(negative);
            Plane filled = MoveHalfway(proved, darkest.Result, groups, group);
            holds &= darkest.IsExact && HasSameEnergy(negative, proved.Samples, filled);
            iterations += darkest.Iterations;
            window.Paste(filled, result);
        }

        return new Solution(result, holds, iterations);
    }

    /// <summary>Carries the proof over: only holes have changed, and the variation has not.</summary>
    [MethodImpl(Kernel.Hot)]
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

    private static CutProblem NegativeIn(Window window, CutProblem problem, Plane proved)
    {
        // With the rim held, the window has every edge whose variation can change.
        Problem whole = problem.Source;
        float[] held = window.Cut(whole.DataWeights!, whole.Observed);
        window.FillRim(held, whole.Observed, 1);
        return problem.WithSameCapacities(whole with
        {
            Observed = Negative(proved),
            Fidelity = Held,
            DataWeights = held,
            EdgeWeights = whole.EdgeWeights?.Select(weights => window.Cut(weights, whole.Observed)).ToArray(),
        });
    }

    [MethodImpl(Kernel.Hot)]
    private static Plane Negative(Plane plane)
    {
        int[] samples = plane.ToArray();
        foreach (ref int sample in samples.AsSpan())
            sample = plane.Levels - 1 - sample;
        return plane.With(samples);
    }

    [MethodImpl(Kernel.Hot)]
    private static Plane MoveHalfway(Plane proved, Plane negative, HoleGroups groups, int group)
    {
        Window window = groups.Windows[group];
        Plane filled = proved.With(proved.ToArray());
        for (int row = 0; row < filled.Rows; row++)
        {
            Span<int> labels = filled.Row(row);
            Span<int> darkest = negative.Row(row);
            for (int x = 0; x < labels.Length; x++)
            {
                if (groups.Owns(group, window.Left + x, window.Top + (row % window.Height)))
                    labels[x] = (labels[x] + (filled.Levels - 1 - darkest[x])) / 2;
            }
        }

        return filled;
    }
}
