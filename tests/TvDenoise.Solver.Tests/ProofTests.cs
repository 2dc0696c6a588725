using TvDenoise.Solver.Classic;
using TvDenoise.Solver.Exact;
using TvDenoise.Solver.Vectors;
using static TvDenoise.Solver.Tests.Cases;

namespace TvDenoise.Solver.Tests;

/// <summary>Faults are injected by size, and no other class solves planes of this one.</summary>
public class ProofTests
{
    private const int Width = 43;
    private const int Height = 5;

    private static readonly Plane Picture = Noisy(Width, Height);
    private static readonly float[] Mask = [.. Noisy(Width, Height, 9, 5).Samples.Select(level => level / 4f)];

    private static readonly Dictionary<string, Problem> Problems = new()
    {
        ["L2"] = Unit(Picture, Fidelity.L2, 24.3),
        ["L1"] = Unit(Picture, Fidelity.L1, 0.7),
        ["Huber"] = Unit(Picture, Fidelity.Huber(9), 14.3),
        ["Poisson"] = Unit(Picture, Fidelity.Poisson, 0.11),
        ["mask"] = Unit(Picture, Fidelity.L2, 24.3) with { DataWeights = Mask },
        ["L1 and mask"] = Unit(Picture, Fidelity.L1, 0.7) with { DataWeights = Mask },
        ["depth"] = Unit(Picture, Fidelity.L2, 24.3) with { Levels = 16 },
        ["16 bits"] = Unit(Noisy(Width, Height, 1, 65536), Fidelity.Huber(9), 14.3),
        ["odd levels"] = Unit(Noisy(Width, Height, 1, 766), Fidelity.L1, 0.7),
    };

    public static TheoryData<string> Kinds => [.. Problems.Keys];

    [Theory]
    [MemberData(nameof(Kinds))]
    public void Any_bit_of_any_pixel_changed_for_the_worse_is_caught(string kind)
    {
        Problem problem = Problems[kind];
        var cuts = new CutProblem(problem);
        int[] best = ExactSolver.Solve(cuts, problem.NewResult(), TwoThreads, null).Result.Samples;
        double least = problem.EnergyOf(best);
        using var fault = InjectedFault.On(Width, Height);
        int tried = 0;
        int bits = (int)Math.Ceiling(Math.Log2(problem.Levels));
        for (int trial = 0; trial < 2 * best.Length; trial++)
        {
            fault.Pixel = trial / 2;
            fault.FlippedBits = 1 << (trial % bits);
            int[] changed = [.. best];
            fault.Spoil(ref changed[fault.Pixel], problem.Levels);
            if (problem.EnergyOf(changed) <= least + 1e-4 && changed[fault.Pixel] < problem.Levels)
                continue;
            tried++;
            Assert.False(ExactSolver.Solve(cuts, problem.NewResult(), TwoThreads, fault).IsExact);
            Assert.False(NetworkProof.Holds(cuts, problem.NewResult(changed), default));
        }

        Assert.True(tried > best.Length);
    }

    [Theory]
    [MemberData(nameof(Kinds))]
    public void A_failed_proof_is_solved_again_and_says_so(string kind)
    {
        int[] expected = Problems[kind].Exactly();
        using var fault = InjectedFault.On(Width, Height);
        Solution solution = Problems[kind].Solve();
        Assert.True(solution.WasSolvedAgain);
        Assert.True(solution.IsExact);
        Assert.Equal(expected, solution.Result.ToArray());
    }

    [Theory]
    [MemberData(nameof(Kinds))]
    public void A_second_failed_proof_throws(string kind)
    {
        using var fault = InjectedFault.On(Width, Height, everySolve: true);
        Assert.Throws<ProofFailedException>(() => Problems[kind].Solve());
    }

    [Theory]
    [InlineData(TvMethod.LevelByLevel, true)]
    [InlineData(TvMethod.DivideAndConquer, true)]
    [InlineData(TvMethod.Parametric, true)]
    [InlineData(TvMethod.Ishikawa, true)]
    [InlineData(TvMethod.Ishikawa, false)]
    public void The_papers_methods_have_their_finished_labels_proved_too(TvMethod method, bool convex)
    {
        Problem problem = Problems["depth"] with { Fidelity = convex ? Fidelity.L2 : Fidelity.TruncatedL2(40) };
        int[] expected = problem.Exactly(method);
        using (InjectedFault.On(Width, Height))
        {
            Solution solution = problem.Solve(new MethodOptions(method));
            Assert.True(solution.WasSolvedAgain);
            Assert.Equal(expected, solution.Result.ToArray());
        }

        using (InjectedFault.On(Width, Height, everySolve: true))
            Assert.Throws<ProofFailedException>(() => problem.Solve(new MethodOptions(method)));
    }

    [Fact]
    public void The_network_proof_accepts_the_minimisers_and_nothing_else() => Tiny.ForAll(150, tiny =>
    {
        Problem problem = tiny with { Stencil = Stencil.Flat(4, Weighting.Unit) };
        List<int[]> minimizers = problem.Minimizers();
        var random = new Random(1);
        int[] Guess(int _) =>
            [.. minimizers[0].Select(level => Math.Clamp(level + random.Next(-1, 2), 0, problem.Levels - 1))];
        foreach (int[] labels in minimizers.Concat(Enumerable.Range(0, 20).Select(Guess)))
        {
            bool holds = NetworkProof.Holds(new CutProblem(problem), problem.NewResult(labels), default);
            Assert.Equal(minimizers.Exists(labels.SequenceEqual), holds);
        }
    });

    [Theory]
    [InlineData(0, true)]
    [InlineData(0, false)]
    [InlineData(1, true)]
    [InlineData(1, false)]
    public unsafe void Flow_through_the_border_proves_nothing(int direction, bool arrives)
    {
        // One pixel, moved a level up by an inflow that no neighbour sent.
        var cuts = new CutProblem(Unit(new Plane(1, 1, 256, [9]), Fidelity.L2, 24));
        var layout = new GridLayout(1, 1, 1, cuts.Directions, lanes: 1);
        using var state = new SolverState(cuts, layout, 0, TwoThreads);
        state.Grid.SetCapacities(cuts, TwoThreads);
        state.Grid.ClearFlows(0, 1);
        Labeling<SingleLane>.Clear(state, 0, 1);
        int node = layout.Node(0, 0);
        state.Labels[node] = 9;
        Assert.True(Holds());

        state.Labels[node] = 10;
        int nearEnd = node + (arrives ? layout.Offset(direction, parity: 0, sign: -1) : 0);
        state.Grid.Flows(direction)[nearEnd] = (arrives ? 1 : -1) << cuts.FractionBits;
        Assert.False(Holds());

        bool Holds()
        {
            var certificate = new Certificate<SingleLane>(state, Stage.AllOf(cuts)[0], true, cuts.Source.NewResult());
            certificate.Check(0, 1, 0);
            return certificate.Holds;
        }
    }

    [Fact]
    public void A_fill_is_proved_only_if_it_keeps_the_energy()
    {
        Problem problem = Unit(new Plane(4, 1, 10, [2, 0, 0, 8]), Fidelity.L1, 0.1) with { DataWeights = [1, 0, 0, 1] };
        bool Keeps(int[] fill) =>
            HoleFill.HasSameEnergy(new CutProblem(problem), [2, 2, 2, 8], problem.NewResult(fill));
        Assert.True(Keeps([2, 5, 5, 8]));
        Assert.False(Keeps([2, 6, 5, 8]));
        Assert.False(Keeps([3, 5, 5, 9]));
    }

    [Theory]
    [InlineData(0.0005, 1e6)]
    [InlineData(1e-9, 20)]
    [InlineData(1e-30, 1e-25)]
    public void A_tiny_Huber_threshold_under_a_huge_Beta_gives_the_median(double threshold, double beta)
    {
        Plane plane = Noisy(31, 23);
        int median = plane.Samples.Order().ElementAt(plane.Count / 2);
        Assert.All(Unit(plane, Fidelity.Huber(threshold), beta).Exactly(), level => Assert.Equal(median, level));
    }

    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public void A_huge_Beta_leaves_a_flat_picture_of_16_bits_as_it_is(bool poisson)
    {
        Problem problem =
            Unit(Draw(9, 9, (_, _) => 60000, 65536), poisson ? Fidelity.Poisson : Fidelity.Huber(10), 1e6);
        Assert.All(problem.Exactly(), level => Assert.Equal(60000, level));
    }

    [Theory]
    [InlineData(65536, 100, false)]
    [InlineData(65536, 100_000, true)]
    [InlineData(256, 1e8, true)]
    public void The_memory_estimate_counts_the_network_where_Beta_may_need_it(int levels, double beta, bool wide)
    {
        Assert.Equal(wide, !new CutProblem(Unit(Noisy(4, 4, 1, levels), Fidelity.L2, beta)).IsNarrow);
        double bytes = Methods.BytesFor(1e6, 2, levels, new MethodOptions(), beta);
        Assert.Equal(wide, bytes >= PixelNetwork.BytesFor(1e6, 2));
    }
}
