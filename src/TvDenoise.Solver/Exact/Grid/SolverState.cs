using TvDenoise.Solver.Vectors;

namespace TvDenoise.Solver.Exact;

/// <summary>Step 1: the memory of one solve, and who uses which part of it when.</summary>
/// <remarks>
/// Beside the grid lies one spare block. The coarser grids use it first, then momentum, and
/// then the labels and the cut. Where labels exist during the sweeps, momentum lies behind them.
/// </remarks>
internal sealed unsafe class SolverState : IDisposable
{
    /// <summary>The label of the nodes outside the picture.</summary>
    public const int Border = -1;

    /// <summary>Half rows that each thread has for its own use.</summary>
    public const int ScratchRows = 6;

    private const int CutBytesPerNode = sizeof(int) + sizeof(ushort);

    private readonly Workspace _workspace;
    private readonly int* _scratch;
    private readonly long _spareBytes;

    /// <param name="leastSpareBytes">What the coarser grids need.</param>
    public SolverState(CutProblem problem, GridLayout layout, long leastSpareBytes, Workers workers)
    {
        Problem = problem;
        Layout = layout;
        Slopes = SlopeTable.For(problem);
        bool takesWeightsAsFull = problem.HasStraightSlopes || Slopes is not null;
        if (takesWeightsAsFull && problem.Source.DataWeights is { } weights)
            PartialWeights = new PartialWeights(weights, layout, workers);
        int spareBytesPerNode = SpareBytesPerNode(layout.Directions.Length, problem.IsQuadratic);
        _spareBytes = Math.Max(leastSpareBytes, (long)layout.Nodes * spareBytesPerNode);
        long scratchCount = ScratchPerSlot * Math.Min(workers.Count, layout.Bands);
        int arcCount = 4 * layout.Directions.Length;
        _workspace = Workspace.Rent(
            FlowGrid.BytesFor(layout, problem.HasUniformEdges)
            + Arena.BytesFor<byte>(_spareBytes)
            + Arena.BytesFor<int>(scratchCount)
            + Arena.BytesFor<Arc>(arcCount));

        Arena arena = _workspace.Arena;
        Grid = new FlowGrid(layout, problem.HasUniformEdges, ref arena);
        Labels = (int*)arena.Take<byte>(_spareBytes);
        _scratch = arena.Take<int>(scratchCount);
        Arcs = arena.Take<Arc>(arcCount);
        Arc.ListAll(Grid, Arcs);
    }

    public CutProblem Problem { get; }

    public GridLayout Layout { get; }

    public FlowGrid Grid { get; }

    public SlopeTable? Slopes { get; }

    /// <summary>Null also where every slope is worked out with its weight anyway.</summary>
    public PartialWeights? PartialWeights { get; }

    /// <summary>Those of the even columns, then those of the odd ones.</summary>
    public Arc* Arcs { get; }

    /// <summary>The level that each pixel has so far, or <see cref="Border"/>.</summary>
    public int* Labels { get; }

    public TreeMark* Marks => (TreeMark*)(Labels + Layout.Nodes);

    /// <summary>For the cut; zero between its runs.</summary>
    public ushort* States => (ushort*)(Marks + Layout.Nodes);

    /// <summary>Where momentum keeps the earlier flows, laid out like the flows.</summary>
    public int* EarlierFlows => Problem.IsQuadratic ? Labels : Labels + Layout.Nodes;

    public Arena Spare => new((byte*)Labels, _spareBytes);

    /// <summary>The length of one of the <see cref="ScratchRows"/>.</summary>
    public int ScratchStride => (Layout.Stride + Simd.MostLanes) & -Simd.MostLanes;

    private long ScratchPerSlot => (long)ScratchRows * ScratchStride;

    /// <summary>With the same capacity on all edges of a direction.</summary>
    public static int BytesPerNode(int directions) =>
        ((1 + directions) * sizeof(int)) + SpareBytesPerNode(directions, quadratic: false);

    public int* Scratch(int slot) => _scratch + (slot * ScratchPerSlot);

    public void Dispose() => _workspace.Dispose();

    private static int SpareBytesPerNode(int directions, bool quadratic)
    {
        int momentum = directions * sizeof(int);
        return quadratic
            ? Math.Max(momentum, sizeof(int) + CutBytesPerNode)
            : sizeof(int) + Math.Max(momentum, CutBytesPerNode);
    }
}
