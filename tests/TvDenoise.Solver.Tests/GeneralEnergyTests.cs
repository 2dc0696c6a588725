using CsCheck;
using static TvDenoise.Solver.Tests.Cases;

namespace TvDenoise.Solver.Tests;

/// <summary>Other fidelities, weights per pixel and per edge, and the third axis.</summary>
public class GeneralEnergyTests
{
    private static readonly Gen<(Problem, int[])> TinyWithHalves = Tiny.Select(Gen.Int[0, 2].Array[6]);

    [Fact]
    public void Huber_equals_brute_force() => Tiny.Select(Gen.Int[1, 6]).ForAll(250, pair =>
    {
        Problem problem = pair.Item1 with { Fidelity = Fidelity.Huber(pair.Item2 / 2.0) };
        problem.AssertMinimal(problem.Exactly());
    });

    [Fact]
    public void Poisson_equals_brute_force_with_zero_counts_too() => Tiny.ForAll(250, tiny =>
    {
        Problem problem = tiny with { Fidelity = Fidelity.Poisson, Beta = tiny.Beta / 4 };
        Assert.Contains(problem.Exactly(), problem.Minimizers());
    });

    [Fact]
    public void Poisson_is_u_minus_v_log_u_up_to_a_constant()
    {
        Assert.Equal(9 - (4 * Math.Log(9)) - (2 - (4 * Math.Log(2))),
            Fidelity.Poisson.Cost(9, 4) - Fidelity.Poisson.Cost(2, 4), 1e-12);
        Assert.Equal(0, Fidelity.Poisson.Cost(0, 0));
        Assert.Equal(3, Fidelity.Poisson.Cost(3, 0));
    }

    [Theory]
    [InlineData(16)]
    [InlineData(65536)]
    public void The_energy_is_its_definition_with_and_without_a_table_of_costs(int levels)
    {
        Plane other = Noisy(67, 41, seed: 2, levels);
        other = other.With([.. other.Samples.Select(level => level + 1)]);
        float[] weights = [.. Enumerable.Range(0, other.Count).Select(pixel => pixel % 3 / 2f)];
        foreach (Fidelity fidelity in new[] { Fidelity.Poisson, Fidelity.L2, Fidelity.Huber(20) })
        {
            Problem plain = Unit(Noisy(67, 41, seed: 1, levels), fidelity, 3);
            foreach (Problem problem in new[] { plain, plain with { DataWeights = weights } })
                Assert.Equal(1, Energy.Of(problem, other, TwoThreads).Total / problem.EnergyOf(other.Samples), 1e-12);
        }
    }

    [Fact]
    public void Data_weights_give_a_minimiser_whose_holes_lie_midway() => TinyWithHalves.ForAll(400, pair =>
    {
        float[] weights = [.. pair.Item2.Take(pair.Item1.Observed.Count).Select(half => half / 2f)];
        Problem problem = pair.Item1 with { DataWeights = weights };
        int[] result = problem.Exactly();
        List<int[]> minimizers = problem.Minimizers();
        Assert.Contains(result, minimizers);
        if (problem.Stencil.Directions.Any(direction => direction.Weight != 1))
            return;
        int[] smallest = minimizers.Smallest();
        int[] brightest = minimizers.Where(u => Enumerable.Range(0, u.Length)
            .All(pixel => weights[pixel] == 0 || u[pixel] == smallest[pixel])).MaxBy(u => u.Sum());
        Assert.Equal(smallest.Zip(brightest, (a, b) => (a + b) / 2), result);
    });

    /// <summary>The window of the hook cuts the bar in two, whose fill it must leave to the bar's own window.</summary>
    [Fact]
    public void Holes_that_are_filled_in_windows_lie_midway_as_in_the_whole_plane() => Stencils.ForAll(6, stencil =>
    {
        static bool InHook(int x, int y) => (x is >= 4 and < 7 && y is >= 4 and < 60) || (y is >= 4 and < 7 && x < 60);
        static bool InBar(int x, int y) => x is >= 40 and < 100 && y is >= 40 and < 46;
        Plane plane = Noisy(128, 96);
        float[] weights = [.. Draw(128, 96, (x, y) => InHook(x, y) || InBar(x, y) ? 0 : 1).Samples];
        Assert.Equal(2, new HoleGroups(plane, weights).Windows.Count);

        var problem = new Problem(plane, Fidelity.L2, 5, stencil) { DataWeights = weights };
        int[] smallest = Smallest(new CutProblem(problem));
        var held = new SuppliedFidelity((lower, _, v) => lower < v ? -1e9 : 1e9);
        Problem negative = problem with { Observed = plane.With([.. smallest.Select(u => 255 - u)]), Fidelity = held };
        int[] darkest = Smallest(new CutProblem(problem).WithSameCapacities(negative));
        Assert.NotEqual(smallest, problem.Exactly());
        Assert.Equal(smallest.Zip(darkest, (low, high) => (low + 255 - high) / 2), problem.Exactly());

        static int[] Smallest(CutProblem cuts) =>
            Exact.ExactSolver.Solve(cuts, cuts.Source.NewResult(), TwoThreads, null).Result.ToArray();
    });

    [Fact]
    public void Edge_weights_equal_brute_force() => Tiny.Select(Gen.Int[0, 8].Array[6].Array[8]).ForAll(250, pair =>
    {
        float[][] weights = [.. pair.Item2.Select(row => row.Select(quarters => quarters / 4f).ToArray())];
        Problem problem = pair.Item1 with { EdgeWeights = weights };
        Assert.Equal(problem.Minimizers().Smallest(), problem.Exactly());
    });

    [Fact]
    public void Volumes_equal_brute_force() =>
        Gen.Select(Gen.OneOf((2, 2, 2), (1, 2, 4), (3, 1, 2), (1, 1, 5)), Gen.Int[0, 2].Array[8], Gen.Int[1, 8],
            Gen.Bool, Gen.Int[1, 2]).ForAll(120, all =>
        {
            var ((width, height, depth), samples, quarters, l1, spacing) = all;
            var problem = new Problem(new Plane(width, height, depth, 3, 1, samples), l1 ? Fidelity.L1 : Fidelity.L2,
                quarters / 4.0, Stencil.Volume(Weighting.Unit, spacing));
            problem.AssertMinimal(problem.Exactly());
        });

    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public void A_volume_in_bands_agrees_with_the_general_network(bool l1)
    {
        var volume = new Plane(37, 20, 50, 256, 1, Noisy(37, 1000).Samples);
        var problem = new Problem(volume, l1 ? Fidelity.L1 : Fidelity.L2, l1 ? 0.6 : 14,
            Stencil.Volume(Weighting.CauchyCrofton, 1.5));
        Assert.Equal(problem.Exactly(TvMethod.DivideAndConquer), problem.Exactly());
    }

    [Fact]
    public void Larger_weighted_problems_agree_with_the_general_network() => Stencils.ForAll(5, stencil =>
    {
        Plane plane = Noisy(70, 45);
        float[] weights = [.. Noisy(70, 45, 9, 4).Samples.Select(level => level / 2f)];
        foreach (var (fidelity, beta) in new[] { (Fidelity.L2, 20), (Fidelity.Huber(12), 20), (Fidelity.Poisson, 0.1) })
        {
            float[][] edges = EdgeTensor.Weights(plane, stencil, TwoThreads);
            var problem = new Problem(plane, fidelity, beta, stencil) { EdgeWeights = edges };
            Assert.All(new[] { problem, problem with { DataWeights = weights } }, each =>
                Assert.Equal(each.Exactly(TvMethod.DivideAndConquer), each.Exactly()));
        }
    });

    [Fact]
    public void The_tensor_weight_is_Rustads_formula()
    {
        const double Along = 0.3, Normal = 0.7;
        Stencil stencil = Stencil.Flat(16, Weighting.CauchyCrofton);
        for (int index = 0; index < 8; index++)
        {
            Direction e = stencil.Directions[index];
            double across = (e.X * Math.Cos(Normal)) + (e.Y * Math.Sin(Normal));
            double tangent = (e.Y * Math.Cos(Normal)) - (e.X * Math.Sin(Normal));
            double norm = (across * across) + (Along * tangent * tangent);
            double expected = e.Length * e.Length * Along * stencil.Angle(index) / (2 * Math.Pow(norm, 1.5));
            Assert.Equal(expected, EdgeTensor.Weight(e, Along, 5 * Math.Cos(2 * Normal), 5 * Math.Sin(2 * Normal), 5),
                1e-12);
        }
    }

    [Fact]
    public void Tensor_weights_are_cheap_across_an_edge_and_Cauchy_Crofton_away_from_it()
    {
        float[][] weights = EdgeTensor.Weights(Draw(60, 9, (x, _) => x < 30 ? 40 : 200),
            Stencil.Flat(4, Weighting.CauchyCrofton), TwoThreads);
        Assert.Equal(Math.PI / 4, weights[0][(4 * 60) + 5], 1e-6);
        Assert.True(weights[0][(4 * 60) + 29] < Math.PI / 8);
        Assert.True(weights[1][(4 * 60) + 29] > Math.PI / 4);
    }

    [Fact]
    public void A_fidelity_supplied_by_its_slopes_is_solved_exactly()
    {
        static double Lopsided(double u, double v) => u > v ? 3 * (u - v) : (u - v) * (u - v) / 32;
        var plane = new Plane(3, 2, 4, [0, 3, 1, 2, 0, 3]);
        Solution solution = TvSolver.Solve(plane, 1.5, (lower, upper, v) =>
            (Lopsided(upper, v) - Lopsided(lower, v)) / (upper - lower), 4, Weighting.Unit);
        Assert.True(solution.IsExact);
        Assert.False(solution.WasSolvedAgain);
        Assert.Equal(Unit(plane, new Given(Lopsided), 1.5).Minimizers().Smallest(), solution.Result.ToArray());
    }

    [Fact]
    public void A_fidelity_that_is_not_convex_is_refused()
    {
        Plane plane = Noisy(5, 5);
        Assert.Contains("not convex",
            Assert.Throws<ArgumentException>(() => TvSolver.Solve(plane, 1, Fidelity.TruncatedL2(20).Slope)).Message);
        Assert.Throws<ArgumentException>(() => TvSolver.Solve(plane, 1, (_, _, _) => double.NaN));
        Assert.Throws<ArgumentOutOfRangeException>(() => TvSolver.Solve(plane, double.NaN));
    }

    private sealed class Given(Func<double, double, double> cost) : Fidelity
    {
        public override double Cost(double u, double v) => cost(u, v);
    }
}
