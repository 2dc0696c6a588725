using TvDenoise.Solver.Exact;
using TvDenoise.Solver.MaxFlow;
using static TvDenoise.Solver.Tests.Cases;

namespace TvDenoise.Solver.Tests;

/// <summary>Wherever a proof fails, its verdict reaches the caller.</summary>
/// <remarks>Faults are injected by size, and no other class solves planes of these.</remarks>
public class VerdictTests
{
    private const int Width = 47;
    private const int Height = 3;
    private const int Spike = Width + 20;

    /// <summary>Each breaks one condition, and keeps the others.</summary>
    private static readonly Dictionary<string, Action<Network>> BadFlows = new()
    {
        ["not maximal"] = network => ConnectToDeficit(network, flow: 0),
        ["overfull"] = network => ConnectToDeficit(network, flow: 2),
        ["unbalanced"] = network => network.Excess[Array.FindIndex(network.Excess, excess => excess < 0)]--,
    };

    public static TheoryData<string> BadFlowNames => [.. BadFlows.Keys];

    [Fact]
    public void A_fault_in_any_band_is_caught()
    {
        Plane plane = Noisy(251, 199);
        Problem problem = Unit(plane, Fidelity.L2, 12);
        var layout = new GridLayout(plane.Width, plane.Height, 1, problem.Stencil.Directions, lanes: 1);
        Assert.Equal(3, layout.Bands);
        for (int band = 0; band < layout.Bands; band++)
        {
            using var fault = InjectedFault.On(plane.Width, plane.Height);
            fault.Pixel = (layout.Seam(band, layout.Bands) + 9) * plane.Width;
            Assert.True(problem.Solve().WasSolvedAgain);
        }
    }

    [Fact]
    public void A_fault_in_a_strip_that_was_solved_lying_down_is_caught()
    {
        Problem problem = Unit(Noisy(3, 149), Fidelity.L2, 12);
        int[] expected = problem.Exactly();
        using var fault = InjectedFault.On(3, 149);
        AssertSolvedAgain(expected, problem.Solve());
    }

    /// <summary>The spike's edges stay full whatever its label, so later bits find nothing amiss.</summary>
    [Theory]
    [InlineData(6, 6)]
    [InlineData(5, 5)]
    [InlineData(3, 3)]
    [InlineData(1, 1)]
    [InlineData(5, 0)]
    public void A_wrong_bit_is_caught_when_it_is_cut_and_when_it_changes_later(int bit, int afterBit)
    {
        Problem problem = Unit(Spiked(0b1100_1000), Fidelity.L1, 0.1);
        using var fault = InjectedFault.On(Width, Height);
        (fault.Pixel, fault.FlippedBits, fault.AfterBit) = (Spike, 1 << bit, afterBit);
        AssertSolvedAgain(problem.Observed.Samples, problem.Solve());
    }

    [Theory]
    [InlineData(TvMethod.Exact, true)]
    [InlineData(TvMethod.Exact, false)]
    [InlineData(TvMethod.DivideAndConquer, false)]
    [InlineData(TvMethod.Ishikawa, false)]
    public void A_label_past_the_last_level_is_caught(TvMethod method, bool squared)
    {
        const int Last = 20;
        Problem problem = Unit(Spiked(Last, Last + 1), squared ? Fidelity.L2 : Fidelity.L1, 0.1);
        using var fault = InjectedFault.On(Width, Height);
        (fault.Pixel, fault.FlippedBits) = (Spike, 1);
        AssertSolvedAgain(problem.Observed.Samples, problem.Solve(new MethodOptions(method)));
    }

    [Theory]
    [MemberData(nameof(BadFlowNames))]
    public void A_cut_is_proved_only_by_a_flow_that_is_feasible_and_maximal(string flaw)
    {
        var network = new Network(mostNodes: 2, mostEdges: 1);
        using var fault = InjectedFault.On(Width, Height);
        var cut = new MinimumCut(network, MaxFlowAlgorithm.Dinitz, fault);
        Assert.True(Proves());
        fault.SpoilFlow = BadFlows[flaw];
        Assert.False(Proves());
        fault.SpoilFlow = null;
        Assert.False(Proves());

        bool Proves()
        {
            network.Reset(2);
            network.Supply(0, 5);
            network.Supply(1, -5);
            cut.Find(default);
            return cut.AllProved;
        }
    }

    /// <summary>The labels are right and the cut is unchanged, so only the check of the flow can tell.</summary>
    [Theory]
    [InlineData(TvMethod.DivideAndConquer)]
    [InlineData(TvMethod.Ishikawa)]
    public void Labels_are_not_proved_by_a_cut_that_is_not(TvMethod method)
    {
        Problem problem = Unit(Spiked(15, 16), Fidelity.L1, 0.1);
        using var fault = InjectedFault.On(Width, Height);
        fault.SpoilFlow = BadFlows["unbalanced"];
        AssertSolvedAgain(problem.Observed.Samples, problem.Solve(new MethodOptions(method)));
    }

    [Theory]
    [InlineData(true, true, 1, true)]
    [InlineData(false, true, 1, false)]
    [InlineData(true, false, 1, false)]
    [InlineData(true, true, 7, false)]
    public void A_centred_fill_needs_both_proofs_and_the_same_energy(
        bool firstHolds, bool secondHolds, int lastHoleInNegative, bool expected)
    {
        Problem problem = Unit(new Plane(4, 1, 10, [2, 0, 0, 8]), Fidelity.L1, 0.1) with { DataWeights = [1, 0, 0, 1] };
        var smallest = new Solution(problem.NewResult([2, 2, 2, 8]), firstHolds, 0);
        var negative = new Solution(problem.NewResult([7, 1, lastHoleInNegative, 1]), secondHolds, 0);
        Assert.Equal(expected, HoleFill.Center(new CutProblem(problem), smallest, _ => negative).IsExact);
    }

    [Theory]
    [InlineData(9, true)]
    [InlineData(10, false)]
    [InlineData(-1, false)]
    public void A_picture_of_holes_alone_may_take_any_level_but_nothing_else(int level, bool expected)
    {
        Problem problem = Unit(new Plane(2, 1, 10, [0, 0]), Fidelity.L1, 0.1) with { DataWeights = [0, 0] };
        Plane fill = problem.NewResult([level, level]);
        Assert.Equal(expected, HoleFill.HasSameEnergy(new CutProblem(problem), [0, 0], fill));
        Assert.Equal(expected, NetworkProof.Holds(new CutProblem(problem), fill, default));
    }

    private static Plane Spiked(int spike, int levels = 256) =>
        Draw(Width, Height, (x, y) => x + (y * Width) == Spike ? spike : 10, levels);

    private static void AssertSolvedAgain(int[] expected, Solution solution)
    {
        Assert.True(solution.WasSolvedAgain);
        Assert.Equal(expected, solution.Result.ToArray());
    }

    /// <summary>Adds an edge of capacity 1 from node 0 to node 1, and sends a flow along it.</summary>
    private static void ConnectToDeficit(Network network, long flow)
    {
        network.Connect(0, 1, 1, 0);
        network.Push(0, flow);
        network.Excess[0] -= flow;
        network.Excess[1] += flow;
    }
}
