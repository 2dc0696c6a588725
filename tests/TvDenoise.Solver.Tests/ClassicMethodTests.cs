using CsCheck;
using TvDenoise.Solver.Classic;
using TvDenoise.Solver.MaxFlow;
using static TvDenoise.Solver.Tests.Cases;

namespace TvDenoise.Solver.Tests;

public class ClassicMethodTests
{
    public static TheoryData<TvMethod, MaxFlowAlgorithm> Pairs
    {
        get
        {
            var pairs = new TheoryData<TvMethod, MaxFlowAlgorithm>
            {
                { TvMethod.Parametric, MaxFlowAlgorithm.PushRelabelFifo },
                { TvMethod.Parametric, MaxFlowAlgorithm.PushRelabelHighest },
            };
            foreach (TvMethod method in new[] { TvMethod.LevelByLevel, TvMethod.DivideAndConquer, TvMethod.Ishikawa })
                Array.ForEach(Enum.GetValues<MaxFlowAlgorithm>(), algorithm => pairs.Add(method, algorithm));
            return pairs;
        }
    }

    [Theory]
    [MemberData(nameof(Pairs))]
    public void Each_method_with_each_max_flow_gives_the_fast_solvers_pixels(TvMethod method, MaxFlowAlgorithm maxFlow)
    {
        Tiny.ForAll(200, problem => Assert.Equal(problem.Exactly(), problem.Exactly(method, maxFlow)));
        Stencils.ForAll(4, stencil =>
        {
            foreach (var (fidelity, beta) in new[] { (Fidelity.L2, 60), (Fidelity.L1, 1) })
            {
                var problem = new Problem(Noisy(13, 11, 1, 20), fidelity, beta, stencil);
                Assert.Equal(problem.Exactly(), problem.Exactly(method, maxFlow));
            }
        });
    }

    [Theory]
    [InlineData(MaxFlowAlgorithm.BoykovKolmogorov)]
    [InlineData(MaxFlowAlgorithm.PushRelabelFifo)]
    [InlineData(MaxFlowAlgorithm.PushRelabelHighest)]
    [InlineData(MaxFlowAlgorithm.Dinitz)]
    [InlineData(MaxFlowAlgorithm.EdmondsKarp)]
    public void A_path_through_half_a_million_nodes_needs_no_deep_stack(MaxFlowAlgorithm algorithm)
    {
        const int Nodes = 500_000, Narrows = 123_456;
        var network = new Network(Nodes, Nodes);
        network.Reset(Nodes);
        network.Supply(0, 9);
        network.Supply(Nodes - 1, -9);
        for (int node = 1; node < Nodes; node++)
            network.Connect(node - 1, node, node == Narrows ? 4 : 7, 0);
        var cut = new MinimumCut(network, algorithm);
        Assert.Equal(Narrows, cut.Find(default).Count);
        Assert.Equal(-5, network.Excess[Nodes - 1]);
        Assert.True(cut.AllProved);
    }

    [Fact]
    public void A_cut_is_not_proved_by_a_flow_that_is_short_or_unbalanced()
    {
        var network = new Network(2, 1);
        network.Reset(2);
        network.Supply(0, 3);
        network.Supply(1, -3);
        network.Connect(0, 1, 2, 2);
        Assert.False(network.MarkSourceSide(new bool[2], []));
        network.Push(0, 2);
        Assert.False(network.IsFeasible());
    }

    [Fact]
    public void Ishikawa_solves_truncated_L2_as_brute_force_does() => Tiny.Select(Gen.Int[1, 5]).ForAll(300, pair =>
    {
        Problem problem = pair.Item1 with { Fidelity = Fidelity.TruncatedL2(pair.Item2 / 2.0) };
        problem.AssertMinimal(problem.Exactly(TvMethod.Ishikawa));
    });

    [Theory]
    [InlineData(2)]
    [InlineData(4)]
    [InlineData(16)]
    [InlineData(256)]
    public void The_quantised_solution_is_the_fine_one_rounded(int levels)
    {
        // With two levels this says that the two-valued solution is a threshold of the grey one.
        Plane plane = Noisy(40, 30);
        int[] fine = Unit(Draw(40, 30, (x, y) => plane.Row(y)[x] * 257, 65536), Fidelity.L2, 24).Exactly();
        Problem coarse = Unit(plane, Fidelity.L2, 24) with { Levels = levels };
        Assert.Equal(fine.Select(level => (int)Math.Round(level * (levels - 1.0) / 65535)), coarse.Exactly());
        Assert.Equal(coarse.Exactly(), coarse.Exactly(TvMethod.DivideAndConquer));
    }

    [Fact]
    public void A_disc_keeps_its_radius_and_loses_Beta_over_radius_of_contrast()
    {
        const double Radius = 20, Beta = 400;
        Plane disc = Draw(101, 101, (x, y) =>
            Math.Sqrt(Math.Pow(x - 50, 2) + Math.Pow(y - 50, 2)) <= Radius + 0.4 ? 220 : 20);
        int[] result = new Problem(disc, Fidelity.L2, Beta, Stencil.Flat(16, Weighting.CauchyCrofton)).Exactly();
        Assert.Equal(disc.Samples.Select(level => level > 120), result.Select(level => level > 120));
        Assert.InRange(result[(50 * 101) + 50], 220 - (Beta / Radius) - 1.5, 220 - (Beta / Radius) + 1.5);
    }

    [Theory]
    [InlineData(4, false)]
    [InlineData(5, false)]
    [InlineData(7, true)]
    [InlineData(8, true)]
    public void Under_L1_chessboard_cells_below_four_Beta_vanish(int cell, bool stays)
    {
        Plane board = Draw(12 * cell, 12 * cell, (x, y) => ((x / cell) + (y / cell)) % 2 * 255);
        int[] result = Unit(board, Fidelity.L1, 1.5).Exactly();

        // The outermost cells have less perimeter to pay for.
        int[] inner = [.. Enumerable.Range(0, board.Count).Where(pixel =>
            new[] { pixel % board.Width, pixel / board.Width }.All(place => place / cell is > 1 and < 10))];
        if (stays)
            Assert.Equal(inner.Select(pixel => board.Samples[pixel]), inner.Select(pixel => result[pixel]));
        else
            Assert.Single(inner.Select(pixel => result[pixel]).Distinct());
    }

    [Fact]
    public void Annealing_is_one_Gibbs_sampler_per_level_and_the_levels_stay_nested()
    {
        var problem = new CutProblem(Unit(Noisy(9, 8, 1, 16), Fidelity.L2, 40));
        int[] grey = problem.Observed.ToArray();
        bool[][] layers = [.. Enumerable.Range(0, 16).Select(level => grey.Select(value => value >= level).ToArray())];
        SplitMix ours = new(7), theirs = new(7);
        var neighbors = new Neighbors(problem);
        double capacity = problem.Capacity(0, 0);
        for (double temperature = 4 * capacity; temperature > capacity / 10; temperature *= 0.8)
        {
            Annealing.Tour(problem, grey, temperature, ref ours, default);
            for (int pixel = 0; pixel < grey.Length; pixel++)
            {
                double draw = theirs.Next();
                for (int level = 1; level < 16; level++)
                {
                    double energy = problem.Slope(pixel, level) + neighbors.Of(pixel).ToArray()
                        .Sum(other => layers[level][other.Pixel] ? -other.Capacity : other.Capacity);
                    layers[level][pixel] = draw < 1 / (1 + Math.Exp(energy / temperature));
                    Assert.False(layers[level][pixel] && !layers[level - 1][pixel]);
                    Assert.Equal(layers[level][pixel], grey[pixel] >= level);
                }
            }
        }
    }

    [Fact]
    public void Annealing_follows_its_seed_and_nears_the_least_energy()
    {
        Problem problem = Unit(Noisy(30, 30), Fidelity.L2, 24);
        Solution Anneal(int seed) => problem.Solve(new MethodOptions(TvMethod.Annealing) { Seed = seed });
        Assert.Equal(Anneal(1).Result.ToArray(), Anneal(1).Result.ToArray());
        Assert.NotEqual(Anneal(1).Result.ToArray(), Anneal(2).Result.ToArray());
        Assert.False(Anneal(1).IsExact);
        Assert.InRange(problem.EnergyOf(Anneal(1).Result.ToArray()) / problem.EnergyOf(problem.Exactly()), 1, 1.02);
    }
}
