using System.Numerics;
using System.Runtime.CompilerServices;
using static TvDenoise.Solver.Lanes;

namespace TvDenoise.Solver.Exact;

/// <summary>Flow may change on any edge.</summary>
internal struct Everywhere;

/// <summary>The edges that earlier stages have cut stay full.</summary>
internal struct WithinRegions;

/// <summary>Relaxes the edges that start from one row.</summary>
/// <typeparam name="TScope"><see cref="Everywhere"/> or <see cref="WithinRegions"/>: as a type argument, each gets code of its own.</typeparam>
internal static unsafe class SweepKernel<TScope>
    where TScope : struct
{
    private const int OddAcross = 1, EvenDown = 2;

    [MethodImpl(Jit.Inline)]
    public static void Row(FlowGrid grid, int row, int damping)
    {
        if (!grid.HasPlainCells || row + 1 == grid.Rows)
        {
            for (int run = 0; run < grid.ArcCount; run++)
                Run(grid, row, run, damping);
            return;
        }

        if (row == 0)
            Run(grid, row, OddAcross, damping);
        Cells(grid, row, damping);
    }

    [MethodImpl(Jit.Hot)]
    private static void Run(FlowGrid grid, int row, int index, int damping)
    {
        if (!grid.Has(row, index))
            return;
        EdgeRun* run = grid.Runs + index;
        nint start = grid.RowStart(row) + run->Start, mask = grid.CapacityMask, offset = run->Offset, count = run->Count, x = 0;
        int* near = grid.Heights + start, far = near + offset, labels = grid.Labels + start, flows = run->Flows + start, capacities = run->Capacities + (start & mask);
        for (nint whole = Whole((int)count); x < whole; x += Count)
        {
            Vector<int> a = Load(near + x), b = Load(far + x), capacity = Load(capacities + (x & mask));
            Vector<int> moved = Move(a - b, flows, x, Joined(labels + x, 0, offset), -capacity, capacity, damping);
            Store(near + x, a - moved);
            Store(far + x, b + moved);
        }

        for (; x < count; x++)
            Edge(near + x, labels + x, offset, flows + x, capacities[x & mask], damping);
    }

    /// <summary>With four neighbours of one weight: the four edges of every other 2 x 2 cell at once, which saves half of the loads and stores of heights.</summary>
    /// <remarks>The cells of even rows start at even columns and those of odd rows at odd ones, so every edge is in one cell.</remarks>
    [MethodImpl(Jit.Hot)]
    private static void Cells(FlowGrid grid, int row, int damping)
    {
        EdgeRun* across = grid.Runs + (row & 1), down = grid.Runs + EvenDown;
        int first = grid.RowStart(row), whole = Whole(across->Count), columns = grid.Columns(row & 1);
        Vector<int> capacity = Load(across->Capacities);
        Cells(grid, across, first + across->Start, whole, capacity, capacity, damping);

        // One more vector reaches into the border, where edges have no capacity.
        if (whole < columns)
            Cells(grid, across, first + across->Start + whole, Count, capacity & FirstLanes(across->Count - whole), capacity & FirstLanes(columns - whole), damping);
        if ((row & 1) == 1)
            Edge(grid.Heights + first, grid.Labels + first, down->Offset, down->Flows + first, *down->Capacities, damping);
    }

    /// <summary>Every address is one moving pointer plus a fixed distance, which leaves the JIT enough registers.</summary>
    [MethodImpl(Jit.Hot | MethodImplOptions.NoInlining)]
    private static void Cells(FlowGrid grid, EdgeRun* across, nint start, nint count, Vector<int> capacity, Vector<int> leftCapacity, int damping)
    {
        EdgeRun* down = grid.Runs + EvenDown;
        nint right = across->Offset, below = down->Offset, corner = right + below, labels = (nint)(grid.Labels - grid.Heights);
        nint top = (nint)(across->Flows - grid.Heights), bottom = top + below, left = (nint)(down->Flows - grid.Heights), side = left + right;
        Vector<int> high = capacity, low = -high, leftHigh = leftCapacity, leftLow = -leftHigh;
        for (int* at = grid.Heights + start, end = at + count; at < end; at += Count)
        {
            Vector<int> a = Load(at), b = Load(at + right), c = Load(at + below), d = Load(at + corner);
            Vector<int> upper = Move(a - b, at, top, Joined(at + labels, 0, right), low, high, damping);
            Vector<int> lower = Move(c - d, at, bottom, Joined(at + labels, below, corner), low, high, damping);
            (a, b, c, d) = (a - upper, b + upper, c - lower, d + lower);
            Vector<int> near = Move(a - c, at, left, Joined(at + labels, 0, below), leftLow, leftHigh, damping);
            Vector<int> far = Move(b - d, at, side, Joined(at + labels, right, corner), low, high, damping);
            Store(at, a - near);
            Store(at + below, c + near);
            Store(at + right, b - far);
            Store(at + corner, d + far);
        }
    }

    [MethodImpl(Jit.Inline)]
    private static Vector<int> Joined(int* labels, nint near, nint far) =>
        typeof(TScope) == typeof(WithinRegions) ? Vector.Equals(Load(labels + near), Load(labels + far)) : default;

    /// <returns>How much more flows from near to far than before.</returns>
    [MethodImpl(Jit.Inline)]
    private static Vector<int> Move(Vector<int> difference, int* flows, nint index, Vector<int> joined, Vector<int> low, Vector<int> high, int damping)
    {
        Vector<int> flow = Load(flows + index), push = Damp(difference, damping);
        Vector<int> next = Clamp(flow + (typeof(TScope) == typeof(WithinRegions) ? push & joined : push), low, high);
        Store(flows + index, next);
        return next - flow;
    }

    [MethodImpl(Jit.Inline)]
    private static void Edge(int* heights, int* labels, nint offset, int* flow, int capacity, int damping)
    {
        int difference = typeof(TScope) == typeof(WithinRegions) && labels[0] != labels[offset] ? 0 : heights[0] - heights[offset];
        int moved = Clamp(*flow + difference - (difference >> damping), -capacity, capacity) - *flow;
        *flow += moved;
        heights[0] -= moved;
        heights[offset] += moved;
    }
}
