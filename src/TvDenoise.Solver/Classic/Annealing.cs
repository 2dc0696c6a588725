using System.Runtime.CompilerServices;

namespace TvDenoise.Solver.Classic;

/// <summary>
/// The lemma of Darbon and Sigelle 2004: a Gibbs sampler for each level, all drawing the same
/// random numbers as they cool.
/// </summary>
/// <remarks>
/// The local energy of being at or above a level never falls as the level rises, so one draw
/// leaves a pixel's binary values nested. They are therefore held as one grey value, and the
/// level where they change is found by bisection.
/// </remarks>
internal static class Annealing
{
    // Temperatures, in units of the capacity of all of a pixel's edges.
    private const double Hottest = 0.25;
    private const double Coldest = 0.01;

    public static Solution Solve(
        CutProblem problem, Plane result, int tours, int seed, CancellationToken token)
    {
        Plane observed = problem.Observed;
        for (int pixel = 0; pixel < result.Count; pixel++)
        {
            double value = observed.Samples[pixel] * observed.Step;
            result.Samples[pixel] = (int)Math.Round(value / result.Step);
        }

        double unit = 0;
        for (int direction = 0; direction < problem.Directions.Length; direction++)
            unit += 2.0 * problem.Capacity(direction, 0);
        var random = new SplitMix(seed);
        for (int tour = 1; tour < tours; tour++)
        {
            double cooling = Math.Pow(Coldest / Hottest, (double)tour / tours);
            Tour(problem, result.Samples, unit * Hottest * cooling, ref random, token);
        }

        // This leaves no pixel that would gain by moving at its turn.
        Tour(problem, result.Samples, temperature: 0, ref random, token);
        return new Solution(result, isExact: false, tours);
    }

    [MethodImpl(Jit.Hot)]
    public static void Tour(
        CutProblem problem, int[] levels, double temperature, ref SplitMix random, CancellationToken token)
    {
        var neighbors = new Neighbors(problem);
        int count = problem.Observed.Count;
        for (int pixel = 0; pixel < count; pixel++)
        {
            token.ThrowIfCancellationRequested();

            // A draw is under 1 / (1 + exp(energy / temperature)) when the energy is under this.
            double allowance = temperature * Math.Log((1 / random.Next()) - 1);
            ReadOnlySpan<Neighbor> around = neighbors.Of(pixel);
            int lowest = 0;
            int highest = problem.Levels - 1;
            while (lowest < highest)
            {
                int level = (lowest + highest + 1) / 2;
                long energy = problem.Slope(pixel, level);
                foreach (var (other, capacity) in around)
                    energy += levels[other] >= level ? -capacity : capacity;
                if (energy < allowance)
                    lowest = level;
                else
                    highest = level - 1;
            }

            levels[pixel] = lowest;
        }
    }
}
