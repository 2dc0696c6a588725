using System.Runtime.CompilerServices;

namespace TvDenoise.Solver.Exact;

/// <summary>The edges of one direction from the even, or the odd, columns of a row.</summary>
/// <remarks>No two share a pixel. Each pointer is to the edge from the first column.</remarks>
internal unsafe struct EdgeRun
{
    /// <summary>The near end of the first edge.</summary>
    public nint Node;

    /// <summary>From an edge's near end to its far end.</summary>
    public nint Offset;

    /// <summary>Positive from near to far.</summary>
    public int* Flows;

    /// <summary>Zero where an end lies outside the picture, so that kernels need no masks.</summary>
    public int* Capacities;
}

/// <summary>The solver's state: an integer flow on each edge, and a height for each pixel.</summary>
/// <remarks>It does not own its memory.</remarks>
internal sealed unsafe class FlowGrid
{
    private readonly int* _flows;
    private readonly int* _capacities;
    private readonly int[] _offsets;
    private readonly nint _nodes;

    /// <param name="uniform">Whether all edges of a direction have the same capacity.</param>
    public FlowGrid(GridLayout layout, bool uniform, ref Arena arena)
    {
        Layout = layout;
        IsUniform = uniform;
        RunCount = 2 * layout.Directions.Length;
        _nodes = layout.Nodes;
        _offsets = new int[RunCount];
        for (int run = 0; run < RunCount; run++)
            _offsets[run] = layout.Offset(run / 2, run % 2, sign: 1);
        Heights = arena.Take<int>(_nodes);
        _flows = arena.Take<int>((long)_nodes * layout.Directions.Length);
        _capacities = arena.Take<int>(CapacityCount(layout, uniform));
        UniformCapacities = arena.Take<int>(layout.Directions.Length);
    }

    public GridLayout Layout { get; }

    public bool IsUniform { get; }

    /// <summary>The runs of a row: for each direction, the even and then the odd one.</summary>
    public int RunCount { get; }

    /// <summary>The net inflow plus an offset that the data term sets. Flow runs downhill.</summary>
    public int* Heights { get; }

    /// <summary>By direction, if <see cref="IsUniform"/>.</summary>
    public int* UniformCapacities { get; }

    public static long BytesFor(GridLayout layout, bool uniform)
    {
        int directions = layout.Directions.Length;
        return Arena.BytesFor<int>(layout.Nodes)
            + Arena.BytesFor<int>((long)layout.Nodes * directions)
            + Arena.BytesFor<int>(CapacityCount(layout, uniform))
            + Arena.BytesFor<int>(directions);
    }

    /// <summary>Indexed by the near end. The directions follow each other in memory.</summary>
    [MethodImpl(Jit.Inline)]
    public int* Flows(int direction) => _flows + (direction * _nodes);

    /// <summary>Indexed by the near end, unless <see cref="IsUniform"/>.</summary>
    [MethodImpl(Jit.Inline)]
    public int* Capacities(int direction) => _capacities + (direction * _nodes);

    [MethodImpl(Jit.Inline)]
    public bool Has(int row, int run) => Layout.HasEdges(row, run >> 1);

    [MethodImpl(Jit.Inline)]
    public EdgeRun Run(int row, int run)
    {
        nint node = Layout.RowStart(row, run & 1);
        return new EdgeRun
        {
            Node = node,
            Offset = _offsets[run],
            Flows = Flows(run >> 1) + node,
            Capacities = IsUniform ? SharedRow(run) : Capacities(run >> 1) + node,
        };
    }

    /// <summary>Capacities beyond 32 bits are cut down, which leaves every flow feasible.</summary>
    public void SetCapacities(CutProblem problem, Workers workers)
    {
        int most = problem.IsNarrow ? int.MaxValue : CutProblem.Headroom / 2 / RunCount;
        SetCapacities(new OfProblem(problem, most), workers);
    }

    public void SetCapacities<TSource>(TSource capacity, Workers workers)
        where TSource : struct, ICapacities
    {
        if (!IsUniform)
        {
            Layout.ForBands(workers, (first, end, _) => SetCapacities(capacity, first, end));
            return;
        }

        for (int run = 0; run < RunCount; run++)
        {
            int direction = run / 2;
            UniformCapacities[direction] = capacity.Of(direction, 0, 0);
            var (first, end) = ColumnsWithEdges(run);
            var row = new Span<int>(SharedRow(run), Layout.Columns);
            row.Clear();
            row.Slice(first, Math.Max(0, end - first)).Fill(UniformCapacities[direction]);
        }
    }

    public void ClearFlows(int firstRow, int endRow)
    {
        for (int direction = 0; direction < Layout.Directions.Length; direction++)
            Layout.Fill(Flows(direction), firstRow, endRow, 0);
    }

    /// <summary>Uniform capacities are stored for one row, which all rows share.</summary>
    private static long CapacityCount(GridLayout layout, bool uniform) =>
        (long)layout.Directions.Length * (uniform ? 2 * layout.Columns : layout.Nodes);

    [MethodImpl(Jit.Inline)]
    private int* SharedRow(int run) => _capacities + ((nint)run * Layout.Columns);

    /// <summary>Counted in half a row.</summary>
    private (int First, int End) ColumnsWithEdges(int run)
    {
        int step = Layout.Directions[run / 2].X;
        int roundUp = 1 - (run % 2);
        int first = Math.Max(0, -step);
        int end = Layout.Width - Math.Max(0, step);
        return ((first + roundUp) >> 1, (end + roundUp) >> 1);
    }

    [MethodImpl(Kernel.Hot)]
    private void SetCapacities<TSource>(TSource capacity, int firstRow, int endRow)
        where TSource : struct, ICapacities
    {
        for (int direction = 0; direction < Layout.Directions.Length; direction++)
            Layout.Fill(Capacities(direction), firstRow, endRow, 0);
        for (int run = 0; run < RunCount; run++)
        {
            var (first, end) = ColumnsWithEdges(run);
            for (int row = firstRow; row < endRow; row++)
            {
                if (!Has(row, run))
                    continue;
                int* capacities = Run(row, run).Capacities;
                for (int column = first; column < end; column++)
                    capacities[column] = capacity.Of(run / 2, (2 * column) + (run % 2), row);
            }
        }
    }

    /// <summary>Weights often come in runs, so the last is remembered. Each thread has a copy.</summary>
    private struct OfProblem(CutProblem problem, int most) : ICapacities
    {
        private readonly int _width = problem.Observed.Width;
        private double _weight;
        private int _capacity;

        [MethodImpl(Jit.Inline)]
        public int Of(int direction, int x, int row)
        {
            double weight = problem.Source.Weight(direction, (row * _width) + x);
            if (weight != _weight)
                (_weight, _capacity) = (weight, (int)Math.Min(problem.CapacityOf(weight), most));
            return _capacity;
        }
    }
}
