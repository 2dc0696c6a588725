using System.Numerics;
using System.Runtime.CompilerServices;
using static TvDenoise.Solver.Lanes;

namespace TvDenoise.Solver.Exact;

/// <summary>Step 4: proves the labels optimal from the flows and the observation alone.</summary>
/// <remarks>
/// The flow must be feasible and fill every edge between unequal labels from high to low, and each pixel's inflow
/// must lie between the fidelity's slopes on either side of its label. These are the conditions for the flow to be a
/// dual solution of the same energy. After a one-bit stage, the one slope at the level that was cut stands for both.
/// </remarks>
internal static unsafe class Certify
{
    public static bool Holds(FlowGrid grid, Stage stage, Plane result, Workers workers)
    {
        bool holds = true;
        workers.ForRows(grid.Rows, grid.Observed.Width, (first, end) =>
        {
            if (!Extend(grid, stage, result, first, end) || !RowsHold(grid, stage, first, end))
                holds = false;
        });
        return holds;
    }

    /// <summary>Writes the labels to the result, whose higher bits are proved and must not have changed.</summary>
    [MethodImpl(Jit.Hot)]
    private static bool Extend(FlowGrid grid, Stage stage, Plane result, int first, int end)
    {
        bool isFirst = stage.TopBit == Bits.Highest(result.Levels - 1);
        int unproved = (2 << stage.TopBit) - (1 << stage.LowBit);
        for (int row = first; row < end; row++)
        {
            Span<int> proved = result.Row(row);
            for (int x = 0; x < proved.Length; x++)
            {
                int label = grid.Labels[grid.Node(x, row)];
                if ((label & ~unproved) != (isFirst ? 0 : proved[x]) || label >= result.Levels)
                    return false;
                proved[x] = label;
            }
        }

        return true;
    }

    [MethodImpl(Jit.Hot)]
    private static bool RowsHold(FlowGrid grid, Stage stage, int first, int end)
    {
        bool holds = true;
        int bit = 1 << stage.LowBit;
        fixed (int* scratch = new int[RowTerms.ScratchLength(grid)])
        {
            var terms = new RowTerms(grid, scratch);
            for (int row = first; row < end; row++)
            {
                for (int run = 0; run < grid.ArcCount; run++)
                    holds &= !grid.Has(row, run) || EdgesHold(grid, grid.Runs + run, grid.RowStart(row));
                terms.ReadObserved(row);
                for (int parity = 0; parity < 2; parity++)
                {
                    int* labels = grid.Labels + grid.RowStart(row) + (parity * grid.Half);
                    int count = grid.Columns(parity), side = stage.IsOneBit ? bit : 0;
                    terms.FindInflows(row, parity);
                    terms.FindSlopes(row, parity, ~side, side);
                    holds &= NoneBelow(terms.Inflows, terms.Slopes, labels, side, side, count);
                    if (!stage.IsOneBit)
                        terms.FindSlopes(row, parity, -1, 1);
                    holds &= NoneBelow(terms.Slopes, terms.Inflows, labels, side, 0, count);
                }
            }
        }

        return holds;
    }

    [MethodImpl(Jit.Hot)]
    private static bool EdgesHold(FlowGrid grid, EdgeRun* run, int rowStart)
    {
        nint start = rowStart + run->Start, mask = grid.CapacityMask, x = 0, count = run->Count;
        int* near = grid.Labels + start, far = near + run->Offset, flows = run->Flows + start, capacities = run->Capacities + (start & mask);
        Vector<int> faults = Vector<int>.Zero;
        for (nint whole = Whole((int)count); x < whole; x += Count)
        {
            Vector<int> a = Load(near + x), b = Load(far + x), flow = Load(flows + x), capacity = Load(capacities + (x & mask));
            faults |= Vector.GreaterThan(Vector.Abs(flow), capacity)
                | Vector.AndNot(Vector.GreaterThan(a, b), Vector.Equals(flow, capacity))
                | Vector.AndNot(Vector.GreaterThan(b, a), Vector.Equals(flow, -capacity));
        }

        bool holds = faults == Vector<int>.Zero;
        for (; x < count; x++)
        {
            int capacity = capacities[x & mask];
            holds &= near[x] == far[x] ? Math.Abs(flows[x]) <= capacity : flows[x] == (near[x] > far[x] ? capacity : -capacity);
        }

        return holds;
    }

    /// <summary>Whether values are at least their floors, wherever (label &amp; mask) is <paramref name="match"/>.</summary>
    [MethodImpl(Jit.Hot)]
    private static bool NoneBelow(int* values, int* floors, int* labels, int mask, int match, int count)
    {
        Vector<int> faults = Vector<int>.Zero, masks = new(mask), matches = new(match);
        nint x = 0;
        for (nint whole = Whole(count); x < whole; x += Count)
            faults |= Vector.LessThan(Load(values + x), Load(floors + x)) & Vector.Equals(Load(labels + x) & masks, matches);
        bool holds = faults == Vector<int>.Zero;
        for (; x < count; x++)
            holds &= values[x] >= floors[x] || (labels[x] & mask) != match;
        return holds;
    }
}
