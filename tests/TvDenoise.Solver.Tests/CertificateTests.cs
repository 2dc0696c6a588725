using TvDenoise.Solver.Exact;
using TvDenoise.Solver.Vectors;
using static TvDenoise.Solver.Tests.Cases;

namespace TvDenoise.Solver.Tests;

/// <summary>A solution made by hand, in which one condition of the proof at a time is broken.</summary>
public abstract unsafe class CertificateTests
{
    /// <summary>More than two of the widest vectors, and not a whole number of them.</summary>
    private const int Width = 37;
    private const int Height = 4;
    private const int Grey = 120;

    private static readonly Dictionary<int, Stencil> ByNeighbors = new()
    {
        [4] = Stencil.Flat(4, Weighting.Unit),
        [6] = Stencil.Volume(Weighting.Unit, spacing: 2),
        [8] = Stencil.Flat(8, Weighting.Unit),
        [16] = Stencil.Flat(16, Weighting.Unit),
    };

    public static TheoryData<int> Neighborhoods => [.. ByNeighbors.Keys];

    protected abstract int LaneCount { get; }

    [Theory]
    [MemberData(nameof(Neighborhoods))]
    public void No_edge_may_carry_one_unit_too_much_or_between_unequal_labels_too_little(int neighbors)
    {
        using SolverState state = Solved(neighbors);
        state.Problem.Source.ForEachEdge(Break, default);

        void Break(int near, int far, int direction)
        {
            int* flow = state.Grid.Flows(direction) + Node(state, near);
            int full = *flow;
            bool areEqual = state.Labels[Node(state, near)] == state.Labels[Node(state, far)];
            *flow = full + Math.Sign(full);
            Assert.False(Holds(state));
            *flow = full - Math.Sign(full);
            Assert.Equal(areEqual, Holds(state));
            *flow = full;
        }
    }

    [Theory]
    [MemberData(nameof(Neighborhoods))]
    public void No_pixel_may_lie_a_level_from_where_its_inflow_puts_it(int neighbors)
    {
        using SolverState state = Solved(neighbors);
        foreach (ref int observed in state.Problem.Observed.Samples.AsSpan())
        {
            foreach (int error in new[] { -1, 1 })
            {
                observed += error;
                Assert.False(Holds(state));
                observed -= error;
            }
        }
    }

    private protected abstract bool Holds(SolverState state);

    private protected static bool Holds<T>(SolverState state)
        where T : unmanaged, IVector<T>
    {
        CutProblem cuts = state.Problem;
        var certificate = new Certificate<T>(state, Stage.AllOf(cuts)[0], true, cuts.Source.NewResult());
        certificate.Check(0, state.Layout.Rows, 0);
        return certificate.Holds;
    }

    private static int Node(SolverState state, int pixel) => state.Layout.Node(pixel % Width, pixel / Width);

    /// <summary>Labels of two levels, with every edge full, and the observation that they then solve.</summary>
    private SolverState Solved(int neighbors)
    {
        int depth = neighbors == 6 ? 3 : 1;
        var observed = new Plane(Width, Height, depth, 256, 1, new int[Width * Height * depth]);
        var cuts = new CutProblem(new Problem(observed, Fidelity.L2, 8, ByNeighbors[neighbors]));
        var layout = new GridLayout(Width, Height, depth, cuts.Directions, LaneCount);
        var state = new SolverState(cuts, layout, 0, TwoThreads);
        state.Grid.SetCapacities(cuts, TwoThreads);
        state.Grid.ClearFlows(0, layout.Rows);
        layout.Fill(state.Labels, 0, layout.Rows, SolverState.Border);

        var random = new Random(neighbors);
        int[] labels = [.. observed.Samples.Select(_ => Grey + random.Next(2))];
        var inflows = new double[labels.Length];
        cuts.Source.ForEachEdge(Fill, default);
        for (int pixel = 0; pixel < labels.Length; pixel++)
        {
            state.Labels[Node(state, pixel)] = labels[pixel];
            observed.Samples[pixel] = labels[pixel] - (int)Math.Round(inflows[pixel] / (1 << cuts.FractionBits));
        }

        Assert.True(Holds(state));
        return state;

        void Fill(int near, int far, int direction)
        {
            bool runsForward = labels[near] == labels[far] ? random.Next(2) == 0 : labels[near] > labels[far];
            int flow = (int)cuts.Capacity(direction, near) * (runsForward ? 1 : -1);
            state.Grid.Flows(direction)[Node(state, near)] = flow;
            inflows[near] -= flow;
            inflows[far] += flow;
        }
    }

    public class OnOneLane : CertificateTests
    {
        protected override int LaneCount => 1;

        private protected override bool Holds(SolverState state) => Holds<SingleLane>(state);
    }

    public class OnVectors : CertificateTests
    {
        protected override int LaneCount => Simd.Count<NativeVector>();

        private protected override bool Holds(SolverState state) => Holds<NativeVector>(state);
    }
}
