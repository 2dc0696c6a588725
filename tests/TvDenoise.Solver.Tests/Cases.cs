using CsCheck;

namespace TvDenoise.Solver.Tests;

/// <summary>Problems to test with, and the oracles that judge their solutions.</summary>
internal static class Cases
{
    public static readonly Workers TwoThreads = new(2);

    public static readonly Gen<Stencil> Stencils = Gen.OneOf(
        Stencil.Flat(4, Weighting.Unit), Stencil.Flat(4, Weighting.CauchyCrofton),
        Stencil.Flat(8, Weighting.CauchyCrofton),
        Stencil.Flat(8, Weighting.DarbonSigelle), Stencil.Flat(16, Weighting.Unit));

    /// <summary>Six pixels at most, of 2 to 5 levels one grey apart. Quarters for Beta make ties common.</summary>
    public static readonly Gen<Problem> Tiny =
        from shape in Gen.OneOf((1, 1), (1, 5), (6, 1), (2, 2), (3, 2), (2, 3))
        from levels in Gen.Int[2, 5]
        from samples in Gen.Int[0, levels - 1].Array[shape.Item1 * shape.Item2]
        from quarters in Gen.Int[0, 16]
        from fidelity in Gen.OneOf(Fidelity.L2, Fidelity.L1)
        from stencil in Stencils
        let plane = new Plane(shape.Item1, shape.Item2, 1, levels, 1, samples)
        select new Problem(plane, fidelity, quarters / 4.0, stencil);

    /// <summary>Runs a property on the same cases every time.</summary>
    public static void ForAll<T>(this Gen<T> cases, int count, Action<T> check)
    {
        var random = new PCG(1, 2026);
        for (int index = 0; index < count; index++)
            check(cases.Generate(random, null, out _));
    }

    public static Plane Draw(int width, int height, Func<int, int, int> level, int levels = 256) =>
        new(width, height, levels,
            [.. Enumerable.Range(0, width * height).Select(pixel => level(pixel % width, pixel / width))]);

    /// <summary>A ramp and a bright block under uniform noise.</summary>
    public static Plane Noisy(int width, int height, int seed = 1, int levels = 256)
    {
        var random = new Random(seed);
        double Clean(int x, int y) => (0.3 * x / width) + (x > width / 3 && y > height / 2 ? 0.4 : 0);
        int Level(int x, int y) => (int)((levels - 1) * (Clean(x, y) + (0.3 * random.NextDouble())));
        return Draw(width, height, Level, levels);
    }

    public static Problem Unit(Plane plane, Fidelity fidelity, double beta) =>
        new(plane, fidelity, beta, Stencil.Flat(4, Weighting.Unit));

    public static Solution Solve(this Problem problem, MethodOptions options = null, Workers workers = null) =>
        Methods.Solve(problem, problem.NewResult(), options ?? new MethodOptions(), workers ?? TwoThreads);

    public static int[] Exactly(
        this Problem problem, TvMethod method = TvMethod.Exact, MaxFlowAlgorithm? maxFlow = null)
    {
        Solution solution = problem.Solve(new MethodOptions(method) { MaxFlow = maxFlow });
        Assert.True(solution.IsExact);
        Assert.False(solution.WasSolvedAgain);
        return solution.Result.ToArray();
    }

    /// <summary>The energy straight from its definition.</summary>
    public static double EnergyOf(this Problem problem, int[] u)
    {
        Plane v = problem.Observed;
        double sum = 0;
        for (int pixel = 0; pixel < u.Length; pixel++)
        {
            double weight = problem.DataWeights?[pixel] ?? 1;
            sum += weight == 0 ? 0 : weight * problem.Fidelity.Cost(u[pixel] * problem.Step, v.Samples[pixel] * v.Step);
            for (int index = 0; index < problem.Stencil.Directions.Length; index++)
            {
                Direction way = problem.Stencil.Directions[index];
                int x = (pixel % v.Width) + way.X;
                int y = (pixel / v.Width % v.Height) + way.Y;
                int z = (pixel / v.Width / v.Height) + way.Z;
                if (x < 0 || x >= v.Width || y >= v.Height || z >= v.Depth)
                    continue;
                int other = x + (v.Width * (y + (v.Height * z)));
                sum += problem.Beta * problem.Weight(index, pixel) * problem.Step * Math.Abs(u[pixel] - u[other]);
            }
        }

        return sum;
    }

    /// <summary>Every picture of least energy, found by trying them all.</summary>
    public static List<int[]> Minimizers(this Problem problem)
    {
        var best = new List<int[]>();
        double least = double.MaxValue;
        var u = new int[problem.Observed.Count];
        for (int digit = 0; digit < u.Length;)
        {
            double energy = problem.EnergyOf(u);
            if (energy < least - 1e-9)
                (best, least) = ([], energy);
            if (energy <= least + 1e-9)
                best.Add([.. u]);
            for (digit = 0; digit < u.Length && ++u[digit] == problem.Levels; digit++)
                u[digit] = 0;
        }

        return best;
    }

    public static int[] Smallest(this List<int[]> pictures) => pictures.Aggregate((a, b) => [.. a.Zip(b, Math.Min)]);

    /// <summary>The result must be a minimiser and, where no weight is rounded, the smallest.</summary>
    public static void AssertMinimal(this Problem problem, int[] result)
    {
        List<int[]> minimizers = problem.Minimizers();
        Assert.Contains(result, minimizers);
        if (problem.EdgeWeights is null && problem.Stencil.Directions.All(direction => direction.Weight is 1 or 0.5))
            Assert.Equal(minimizers.Smallest(), result);
    }
}
