using System.Numerics;
using System.Runtime.CompilerServices;
using static TvDenoise.Solver.Lanes;

namespace TvDenoise.Solver.Exact;

/// <summary>Nesterov's step between sweeps: each flow goes on by a share of the way that it has come since the last such step.</summary>
/// <remarks>Over-relaxation alone cannot level a large region quickly, because full edges scatter its waves. They do not scatter this.</remarks>
internal static unsafe class Momentum
{
    /// <param name="share">0 the first time, when there are no earlier flows yet.</param>
    [MethodImpl(Jit.Hot)]
    public static void Row(FlowGrid grid, int row, float share)
    {
        nint mask = grid.CapacityMask;
        Vector<float> shares = new(share);
        for (int index = 0; index < grid.ArcCount; index++)
        {
            if (!grid.Has(row, index))
                continue;
            EdgeRun* run = grid.Runs + index;
            nint start = grid.RowStart(row) + run->Start, count = run->Count, x = 0;
            int* near = grid.Heights + start, far = near + run->Offset, flows = run->Flows + start, earlier = grid.Earlier(flows), capacities = run->Capacities + (start & mask);
            for (nint whole = Whole((int)count); x < whole; x += Count)
            {
                Vector<int> flow = Load(flows + x), capacity = Load(capacities + (x & mask));
                Vector<int> next = Clamp(flow + Vector.ConvertToInt32(Vector.ConvertToSingle(flow - Load(earlier + x)) * shares), -capacity, capacity);
                Store(earlier + x, flow);
                Store(flows + x, next);
                Store(near + x, Load(near + x) - (next - flow));
                Store(far + x, Load(far + x) + (next - flow));
            }

            for (; x < count; x++)
            {
                int flow = flows[x], next = Clamp(flow + (int)((flow - earlier[x]) * share), -capacities[x & mask], capacities[x & mask]);
                (earlier[x], flows[x]) = (flow, next);
                near[x] -= next - flow;
                far[x] += next - flow;
            }
        }
    }
}
