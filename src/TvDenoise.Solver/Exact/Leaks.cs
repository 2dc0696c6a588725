using System.Numerics;
using System.Runtime.CompilerServices;
using static TvDenoise.Solver.Lanes;

namespace TvDenoise.Solver.Exact;

/// <summary>Scans for leaks: edges that could still carry flow from a higher level to a lower. Labels without a leak are optimal.</summary>
internal static unsafe class Leaks
{
    /// <summary>Estimates from a sample of rows what share of the edges would leak if the heights were labels.</summary>
    [MethodImpl(Jit.Hot)]
    public static double EstimateShare(FlowGrid grid, Stage stage)
    {
        // Odd, so that the sample does not lock on to a pattern of even period.
        int every = Math.Clamp(grid.Rows / 48, 1, 31) | 1;
        long leaks = 0;
        for (int row = every / 2; row < grid.Rows; row += every)
        {
            for (int run = 0; run < grid.ArcCount; run++)
                leaks += grid.Has(row, run) ? CountIn(grid, stage, grid.Runs + run, grid.RowStart(row)) : 0;
        }

        return 2.0 * leaks * every / grid.Observed.Count / grid.ArcCount;
    }

    /// <summary>Lists the high end of each leak that starts from a row of labels.</summary>
    [MethodImpl(Jit.Hot)]
    public static void Collect(FlowGrid grid, int row, Seeds seeds)
    {
        nint mask = grid.CapacityMask;
        for (int index = 0; index < grid.ArcCount; index++)
        {
            if (!grid.Has(row, index))
                continue;
            EdgeRun* run = grid.Runs + index;
            int start = grid.RowStart(row) + run->Start, count = run->Count, whole = Whole(count);
            int* near = grid.Labels + start, far = near + run->Offset, flows = run->Flows + start, capacities = run->Capacities + (start & mask);
            for (int x = 0; x < count; x += Count)
            {
                if (x < whole && Leaking(Load(near + x), Load(far + x), Load(flows + x), Load(capacities + (x & mask))) == Vector<int>.Zero)
                    continue;
                for (int lane = x, end = Math.Min(x + Count, count); lane < end; lane++)
                {
                    if (Leaking(near[lane], far[lane], flows[lane], capacities[lane & mask]))
                        seeds.Add(start + lane + (near[lane] > far[lane] ? 0 : run->Offset), near[lane] ^ far[lane]);
                }
            }
        }
    }

    [MethodImpl(Jit.Inline)]
    public static bool Leaking(int near, int far, int flow, int capacity) => ((near > far) & (flow < capacity)) | ((near < far) & (flow > -capacity));

    [MethodImpl(Jit.Inline)]
    private static Vector<int> Leaking(Vector<int> near, Vector<int> far, Vector<int> flow, Vector<int> capacity) =>
        (Vector.GreaterThan(near, far) & Vector.LessThan(flow, capacity)) | (Vector.LessThan(near, far) & Vector.GreaterThan(flow, -capacity));

    [MethodImpl(Jit.Hot)]
    private static int CountIn(FlowGrid grid, Stage stage, EdgeRun* run, int rowStart)
    {
        nint start = rowStart + run->Start, mask = grid.CapacityMask, offset = run->Offset, x = 0;
        int* heights = grid.Heights + start, labels = grid.Labels + start, flows = run->Flows + start, capacities = run->Capacities + (start & mask);
        bool regions = stage.IsOneBit;
        int level = -1 << stage.Shift;
        Vector<int> levels = new(level), found = Vector<int>.Zero;
        for (nint whole = Whole(run->Count); x < whole; x += Count)
        {
            Vector<int> leaking = Leaking(Load(heights + x) & levels, Load(heights + x + offset) & levels, Load(flows + x), Load(capacities + (x & mask)));
            found -= regions ? leaking & Vector.Equals(Load(labels + x), Load(labels + x + offset)) : leaking;
        }

        int leaks = Vector.Dot(found, Vector<int>.One);
        for (; x < run->Count; x++)
            leaks += (!regions || labels[x] == labels[x + offset]) && Leaking(heights[x] & level, heights[x + offset] & level, flows[x], capacities[x & mask]) ? 1 : 0;
        return leaks;
    }
}
