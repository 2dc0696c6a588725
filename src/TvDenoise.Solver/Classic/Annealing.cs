using System.Runtime.CompilerServices;

namespace TvDenoise.Solver.Classic;

/// <summary>The lemma of Darbon and Sigelle 2004: a Gibbs sampler for each level, all drawing the same random numbers as they cool.</summary>
/// <remarks>
/// The local energy of being at or above a level never falls as the level rises, so one draw leaves a pixel's binary
/// values nested. They are therefore held as one grey value, and the level where they change is found by bisection.
/// </remarks>
internal static class Annealing
{
    // Temperatures, in units of the capacity of all of a pixel's edges.
    private const double Hottest = 0.25;
    private const double Coldest = 0.01;

    public static Solution Solve(CutProblem problem, Plane result, int tours, int seed, CancellationToken token)
    {
        Plane observed = problem.Problem.Observed;
        for (int pixel = 0; pixel < result.Count; pixel++)
            result.Samples[pixel] = (int)Math.Round(observed.Samples[pixel] * observed.Step / result.Step);

        double unit = 2 * problem.Problem.Stencil.Directions.Select((_, direction) => (double)problem.Capacity(direction, 0)).Sum();
        var random = new SplitMix(seed);
        for (int tour = 1; tour <= tours; tour++)
        {
            // The last tour is at zero, which leaves no pixel that would gain by moving at its turn.
            double temperature = tour == tours ? 0 : unit * Hottest * Math.Pow(Coldest / Hottest, (double)tour / tours);
            Tour(problem, result.Samples, temperature, ref random, token);
        }

        return new Solution(result, false, tours);
    }

    [MethodImpl(Jit.Hot)]
    public static void Tour(CutProblem problem, int[] levels, double temperature, ref SplitMix random, CancellationToken token)
    {
        var neighbors = new Neighbors(problem);
        for (int pixel = 0, count = problem.Problem.Observed.Count; pixel < count; pixel++)
        {
            token.ThrowIfCancellationRequested();

            // The draw is below 1 / (1 + exp(energy / temperature)) exactly when the energy is below this.
            double allowance = temperature * Math.Log((1 / random.Next()) - 1);
            ReadOnlySpan<Neighbor> around = neighbors.Of(pixel);
            int lowest = 0, highest = problem.Problem.Levels - 1;
            while (lowest < highest)
            {
                int level = (lowest + highest + 1) / 2;
                long energy = problem.Slope(pixel, level);
                foreach (var (other, capacity) in around)
                    energy += levels[other] >= level ? -capacity : capacity;
                (lowest, highest) = energy < allowance ? (level, highest) : (lowest, level - 1);
            }

            levels[pixel] = lowest;
        }
    }
}
