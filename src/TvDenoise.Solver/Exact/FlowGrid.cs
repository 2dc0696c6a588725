using System.Numerics;
using System.Runtime.CompilerServices;

namespace TvDenoise.Solver.Exact;

/// <summary>The edges of one direction that start from the even, or the odd, columns of a row. No two share a pixel.</summary>
internal unsafe struct EdgeRun
{
    /// <summary>From the row's first node to the first edge's near end.</summary>
    public int Start;

    public int Count;

    /// <summary>From an edge's near end to its far end.</summary>
    public int Offset;

    /// <summary>Indexed by the near end; positive from near to far.</summary>
    public int* Flows;

    /// <summary>Indexed by the near end masked with <see cref="FlowGrid.CapacityMask"/>.</summary>
    public int* Capacities;
}

/// <summary>One way out of a node. Arcs 2d and 2d + 1 go along and against direction d.</summary>
internal unsafe struct Arc
{
    /// <summary>Indexed by the node. Times <see cref="Sign"/>, it is the flow that leaves the node.</summary>
    public int* Flows;

    /// <summary>Indexed by the node masked with <see cref="FlowGrid.CapacityMask"/>.</summary>
    public int* Capacities;

    public int Offset;

    public int Sign;
}

/// <summary>Step 1, the state: an integer flow per edge, and per pixel a height and a label, in flat arrays with a border.</summary>
/// <remarks>
/// Each array holds the even columns in row-major order and then the odd ones. The two ends of the edges in a run
/// are then two plain stretches of memory for every direction, and one kernel serves them all without shuffles.
/// </remarks>
internal sealed unsafe class FlowGrid : IDisposable
{
    public const int Border = -1;
    public const int MostMomentumDirections = 3;

    private readonly Workspace _workspace;
    private readonly int[] _rowStarts;
    private readonly int[] _rowRuns;
    private readonly int _stride;
    private readonly int _nodes;

    public FlowGrid(CutProblem problem)
    {
        Problem = problem;
        Observed = problem.Observed;
        SlopeTable = RowTerms.Tabulate(problem);
        Direction[] directions = problem.Directions;
        ArcCount = 2 * directions.Length;
        int gap = directions.Max(direction => direction.Y);
        int pitch = Observed.Height + gap;
        int lead = directions.Max(direction => direction.Y + (direction.Z * pitch)) + 1;
        Reach = directions.Max(direction => direction.Y + (direction.Z * Observed.Height));

        // A wide row ends in a whole vector of border. For a narrow one that would multiply the memory.
        bool wide = Observed.Width >= 64;
        _stride = wide ? (Columns(0) + (2 * Lanes.Count) - 1) & -Lanes.Count : Columns(0) + 1;
        long half = (_stride * ((2L * lead) + ((long)pitch * Observed.Depth))) + Lanes.Most;
        if (half >= int.MaxValue / 2)
            throw new InsufficientMemoryException();
        Half = (int)half;
        _nodes = 2 * Half;

        bool uniform = problem.Source.EdgeWeights is null;
        CapacityMask = uniform ? 0 : -1;
        HasPlainCells = wide && uniform && directions.Length == 2 && Vector.IsHardwareAccelerated;
        long capacityCount = uniform ? Lanes.Most : _nodes;
        _workspace = Workspace.Rent(((long)_nodes * BytesPerNode(directions.Length)) + (4 * capacityCount * directions.Length) + (3 * ArcCount * sizeof(EdgeRun)));
        Heights = _workspace.Take<int>(_nodes);
        Flows = _workspace.Take<int>((long)_nodes * directions.Length);
        Labels = (int*)_workspace.Take<byte>((long)_nodes * SharedBytes(directions.Length));
        Marks = (GridMaxFlow.Mark*)(Labels + _nodes);
        States = (ushort*)(Marks + _nodes);
        Runs = _workspace.Take<EdgeRun>(ArcCount);
        Arcs = _workspace.Take<Arc>(2 * ArcCount);
        int* capacities = _workspace.Take<int>(capacityCount * directions.Length);
        for (int index = 0; index < directions.Length; index++)
            Connect(index, directions[index], pitch, capacities + (index * capacityCount));

        _rowStarts = new int[Rows];
        _rowRuns = new int[Rows];
        PlaceRows(directions, lead, pitch);
    }

    public CutProblem Problem { get; }

    public Plane Observed { get; }

    public int[]? SlopeTable { get; }

    public int Rows => Observed.Rows;

    /// <summary>How many rows down an edge can end.</summary>
    public int Reach { get; }

    /// <summary>From an even column's node to the node of the odd column after it.</summary>
    public int Half { get; }

    /// <summary>The neighbours of a pixel, and also the runs of a row.</summary>
    public int ArcCount { get; }

    /// <summary>0 when all edges of a direction share one capacity, which is then stored once for each lane.</summary>
    public nint CapacityMask { get; }

    /// <summary>Whether the edges are those of four neighbours, all of one capacity, and vectors may reach past the end of a row.</summary>
    public bool HasPlainCells { get; }

    /// <summary>The net inflow plus an offset that the data term sets. Flow wants to run from high to low.</summary>
    public int* Heights { get; }

    /// <summary>The level that each pixel has so far, or <see cref="Border"/>.</summary>
    public int* Labels { get; }

    /// <summary>For <see cref="GridMaxFlow"/>; zero between its runs.</summary>
    public ushort* States { get; }

    public GridMaxFlow.Mark* Marks { get; }

    /// <summary>By direction, then even and odd.</summary>
    public EdgeRun* Runs { get; }

    /// <summary>Those of even columns, then those of odd ones.</summary>
    public Arc* Arcs { get; }

    private int* Flows { get; }

    public static int BytesPerNode(int directions) => ((1 + directions) * sizeof(int)) + SharedBytes(directions);

    /// <summary>Where momentum keeps a flow's earlier value: in the memory of the labels and the cut, until <see cref="ResetLabels"/>.</summary>
    [MethodImpl(Jit.Inline)]
    public int* Earlier(int* flow) => Labels + (flow - Flows);

    [MethodImpl(Jit.Inline)]
    public int RowStart(int row) => _rowStarts[row];

    /// <summary>Whether a row has this run: the last rows lack those that point down.</summary>
    [MethodImpl(Jit.Inline)]
    public bool Has(int row, int run) => (_rowRuns[row] >> run & 1) != 0;

    /// <summary>The number of even (0) or odd (1) columns.</summary>
    [MethodImpl(Jit.Inline)]
    public int Columns(int parity) => (Observed.Width + 1 - parity) >> 1;

    public int Node(int x, int row) => _rowStarts[row] + (x >> 1) + ((x & 1) * Half);

    /// <summary>Sets every flow to zero, and the capacities where they vary.</summary>
    public void ResetFlows(Workers workers) => workers.ForRows(Rows, Observed.Width, ResetFlowRows);

    /// <summary>Sets every label to zero, draws the border, and readies the states for the cut.</summary>
    public void ResetLabels(Workers workers) => workers.ForRows(Rows, Observed.Width, ResetLabelRows);

    public void Write(Plane result, Workers workers) => workers.ForRows(Rows, Observed.Width, (first, end) =>
    {
        fixed (int* samples = result.Samples)
        {
            for (int row = first; row < end; row++)
                Lanes.Merge(Labels + RowStart(row), Labels + RowStart(row) + Half, samples + ((long)row * result.Width), result.Width);
        }
    });

    public void Dispose() => _workspace.Dispose();

    private static int SharedBytes(int directions) =>
        Math.Max(directions > MostMomentumDirections ? 0 : directions * sizeof(int), sizeof(int) + sizeof(GridMaxFlow.Mark) + sizeof(ushort));

    // Capacities that are cut down here leave every flow feasible. ExactSolver decides whether the proof still holds.
    private int Capacity(int direction, int pixel) =>
        (int)Math.Min(Problem.Capacity(direction, pixel), Problem.IsNarrow ? int.MaxValue : CutProblem.Headroom / 2 / ArcCount);

    private void Connect(int index, Direction direction, int pitch, int* capacities)
    {
        int* flows = Flows + ((long)index * _nodes);
        var (first, end) = direction.Columns(Observed);
        if (CapacityMask == 0)
            new Span<int>(capacities, Lanes.Most).Fill(Capacity(index, 0));
        for (int parity = 0; parity < 2; parity++)
        {
            int ahead = Offset(parity, 1), behind = Offset(parity, -1), skipped = (first + 1 - parity) >> 1;
            int count = Math.Max(0, ((end + 1 - parity) >> 1) - skipped);
            Runs[(2 * index) + parity] = new EdgeRun { Start = skipped + (parity * Half), Count = count, Offset = ahead, Flows = flows, Capacities = capacities };
            Arc* arcs = Arcs + (parity * ArcCount) + (2 * index);
            arcs[0] = new Arc { Offset = ahead, Sign = 1, Flows = flows, Capacities = capacities };
            arcs[1] = new Arc { Offset = behind, Sign = -1, Flows = flows + behind, Capacities = capacities + (behind & CapacityMask) };
        }

        int Offset(int parity, int sign)
        {
            int column = parity + (sign * direction.X);
            return (sign * _stride * (direction.Y + (direction.Z * pitch))) + (column >> 1) + (((column & 1) - parity) * Half);
        }
    }

    [MethodImpl(Jit.Hot)]
    private void PlaceRows(Direction[] directions, int lead, int pitch)
    {
        for (int row = 0; row < Rows; row++)
        {
            _rowStarts[row] = _stride * (lead + (row / Observed.Height * pitch) + (row % Observed.Height));
            for (int index = 0; index < directions.Length; index++)
                _rowRuns[row] |= directions[index].Leaves(Observed, row) ? 3 << (2 * index) : 0;
        }
    }

    /// <summary>The nodes of some rows' even columns, with the border after them and, for the first, before.</summary>
    private (int From, int Length) Stretch(int first, int end)
    {
        int from = first == 0 ? 0 : RowStart(first);
        return (from, (end == Rows ? Half : RowStart(end)) - from);
    }

    [MethodImpl(Jit.Hot)]
    private void ResetLabelRows(int first, int end)
    {
        var (from, length) = Stretch(first, end);
        for (int parity = 0; parity < 2; parity++)
        {
            new Span<ushort>(States + from + (parity * Half), length).Clear();
            new Span<int>(Labels + from + (parity * Half), length).Fill(Border);
            for (int row = first; row < end; row++)
                new Span<int>(Labels + RowStart(row) + (parity * Half), Columns(parity)).Clear();
        }
    }

    [MethodImpl(Jit.Hot)]
    private void ResetFlowRows(int first, int end)
    {
        var (from, length) = Stretch(first, end);
        for (long half = 0; half < ArcCount; half++)
            new Span<int>(Flows + (half * Half) + from, length).Clear();
        for (int row = first; CapacityMask != 0 && row < end; row++)
        {
            for (int direction = 0; direction < ArcCount / 2; direction++)
            {
                for (int x = 0; x < Observed.Width; x++)
                    Runs[2 * direction].Capacities[Node(x, row)] = Capacity(direction, (row * Observed.Width) + x);
            }
        }
    }
}
