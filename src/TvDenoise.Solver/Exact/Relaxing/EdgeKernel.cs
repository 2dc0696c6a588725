using System.Runtime.CompilerServices;
using TvDenoise.Solver.Vectors;
using static TvDenoise.Solver.Vectors.Simd;

namespace TvDenoise.Solver.Exact;

/// <summary>Applies a step to the edges from one row.</summary>
/// <remarks>It works in integers and within the capacities, so the flow is always feasible.</remarks>
internal sealed unsafe class EdgeKernel<T>
    where T : unmanaged, IVector<T>
{
    private const int OddAcross = 1;
    private const int EvenDown = 2;
    private const int RunsInPage = 4;

    private readonly FlowGrid _grid;
    private readonly GridLayout _layout;

    /// <summary>Whether a page has four neighbours, all of one capacity.</summary>
    private readonly bool _hasCells;

    private readonly Cells _evenCells;
    private readonly Cells _oddCells;
    private readonly T _lastLane;

    public EdgeKernel(FlowGrid grid)
    {
        _grid = grid;
        _layout = grid.Layout;
        _hasCells = grid.IsUniform && _layout.Directions.Count(way => way.Z == 0) == 2;
        if (!_hasCells)
            return;
        _evenCells = new Cells(grid, parity: 0);
        _oddCells = new Cells(grid, parity: 1);
        T mask = default;
        ((int*)&mask)[Count<T>() - 1] = -1;
        _lastLane = mask;
    }

    [MethodImpl(Kernel.Hot)]
    public void Apply<TStep>(TStep step, int row, ReadOnlySpan<ColumnRange> ranges)
        where TStep : struct, IEdgeStep<T>
    {
        int firstRun = 0;
        if (_hasCells)
        {
            ApplyInPage(step, row, ranges);
            firstRun = RunsInPage;
        }

        for (int run = firstRun; run < _grid.RunCount; run++)
        {
            if (_grid.Has(row, run))
                ApplyToRun(step, row, run, ranges);
        }
    }

    [MethodImpl(Jit.Inline)]
    private void ApplyInPage<TStep>(TStep step, int row, ReadOnlySpan<ColumnRange> ranges)
        where TStep : struct, IEdgeStep<T>
    {
        // The first and the last row have edges across that no cell holds.
        int y = _layout.Depth == 1 ? row : row % _layout.Height;
        if (y == 0)
            ApplyToRun(step, row, OddAcross, ranges);
        if (y == _layout.Height - 1)
        {
            ApplyToRun(step, row, y & 1, ranges);
            return;
        }

        int* heights = _grid.Heights + _layout.RowStart(row);
        bool isOdd = (y & 1) == 1;
        foreach (ColumnRange range in ranges)
            ApplyToCells(step, in isOdd ? ref _oddCells : ref _evenCells, heights, range);

        // The first column lies to the left of an odd row's cells. A vector from the border ends on it.
        if (isOdd && ranges[0].First == 0)
        {
            int* near = heights + 1 - Count<T>();
            T capacity = Splat<T>(*_evenCells.Capacity) & _lastLane;
            ApplyToEdges(step, near, _evenCells.Below, near + _evenCells.LeftFlow, capacity);
        }
    }

    /// <returns>How much more flows from near to far than before.</returns>
    [MethodImpl(Jit.Inline)]
    private static T Move<TStep>(TStep step, T drop, int* flows, int* near, int* far, T low, T high)
        where TStep : struct, IEdgeStep<T>
    {
        T flow = Load<T>(flows);
        T next = flow.Add(step.Push(drop, flow, flows, near, far)).Max(low).Min(high);
        Store(flows, next);
        return next.Subtract(flow);
    }

    [MethodImpl(Jit.Inline)]
    private static void ApplyToEdges<TStep>(TStep step, int* near, nint offset, int* flows, T capacity)
        where TStep : struct, IEdgeStep<T>
    {
        T a = Load<T>(near);
        T b = Load<T>(near + offset);
        T moved = Move(step, a - b, flows, near, near + offset, -capacity, capacity);
        Store(near, a - moved);
        Store(near + offset, b + moved);
    }

    /// <summary>Takes the four edges of every other 2 x 2 cell at once.</summary>
    /// <remarks>
    /// That halves the loads and stores of heights. The cells of even rows start at even
    /// columns and those of odd rows at odd ones, so every edge is in one cell.
    /// Each address is one pointer plus a fixed distance, so that the registers suffice.
    /// </remarks>
    [MethodImpl(Kernel.Hot)]
    private static void ApplyToCells<TStep>(TStep step, in Cells cells, int* row, ColumnRange range)
        where TStep : struct, IEdgeStep<T>
    {
        nint right = cells.Right;
        nint below = cells.Below;
        nint topFlow = cells.TopFlow;
        nint leftFlow = cells.LeftFlow;
        T high = Splat<T>(*cells.Capacity);
        T low = -high;
        T leftHigh = high;
        T leftLow = low;
        int* first = row + cells.Start;
        int* last = first + cells.LastColumn;
        for (int* at = first + range.First, end = first + range.End; at < end; at += Count<T>())
        {
            // Only the last vector of a row reaches the border, where edges have no capacity.
            if (at == last)
            {
                high = Load<T>(cells.LastAcross);
                low = -high;
                leftHigh = Load<T>(cells.LastDown);
                leftLow = -leftHigh;
            }

            int* under = at + below;
            T a = Load<T>(at);
            T b = Load<T>(at + right);
            T c = Load<T>(under);
            T d = Load<T>(under + right);
            T upper = Move(step, a - b, at + topFlow, at, at + right, low, high);
            T lower = Move(step, c - d, under + topFlow, under, under + right, low, high);
            a -= upper;
            b += upper;
            c -= lower;
            d += lower;
            T near = Move(step, a - c, at + leftFlow, at, under, leftLow, leftHigh);
            T far = Move(step, b - d, at + leftFlow + right, at + right, under + right, low, high);
            Store(at, a - near);
            Store(under, c + near);
            Store(at + right, b - far);
            Store(under + right, d + far);
        }
    }

    [MethodImpl(Kernel.Hot)]
    private void ApplyToRun<TStep>(TStep step, int row, int index, ReadOnlySpan<ColumnRange> ranges)
        where TStep : struct, IEdgeStep<T>
    {
        EdgeRun run = _grid.Run(row, index);
        int* heights = _grid.Heights + run.Node;
        foreach (ColumnRange range in ranges)
        {
            for (nint x = range.First; x < range.End; x += Count<T>())
                ApplyToEdges(step, heights + x, run.Offset, run.Flows + x, Load<T>(run.Capacities + x));
        }
    }

    /// <summary>The distances from the height of a cell's top left pixel to all else in it.</summary>
    private readonly struct Cells
    {
        public readonly nint Start;
        public readonly nint Right;
        public readonly nint Below;
        public readonly nint TopFlow;
        public readonly nint LeftFlow;
        public readonly nint LastColumn;
        public readonly int* LastAcross;
        public readonly int* LastDown;
        public readonly int* Capacity;

        public Cells(FlowGrid grid, int parity)
        {
            EdgeRun across = grid.Run(row: 0, parity);
            EdgeRun down = grid.Run(row: 0, EvenDown + parity);
            Start = parity * grid.Layout.Half;
            Right = across.Offset;
            Below = down.Offset;
            TopFlow = (nint)(grid.Flows(0) - grid.Heights);
            LeftFlow = (nint)(grid.Flows(1) - grid.Heights);
            LastColumn = grid.Layout.Columns - Count<T>();
            LastAcross = across.Capacities + LastColumn;
            LastDown = down.Capacities + LastColumn;
            Capacity = grid.UniformCapacities;
        }
    }
}
