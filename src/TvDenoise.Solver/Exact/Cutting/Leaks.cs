using System.Runtime.CompilerServices;
using TvDenoise.Solver.Vectors;
using static TvDenoise.Solver.Vectors.Simd;

namespace TvDenoise.Solver.Exact;

/// <summary>A leak is an edge that could still carry flow from a higher level to a lower.</summary>
/// <remarks>Labels without a leak are optimal.</remarks>
internal static unsafe class Leaks<T>
    where T : unmanaged, IVector<T>
{
    [MethodImpl(Jit.Inline)]
    private static T Among(T near, T far, T flow, T capacity) =>
        ((near > far) & (flow < capacity)) | ((near < far) & (flow > -capacity));

    /// <summary>Lists the high end of each leak that starts from a row of labels.</summary>
    [MethodImpl(Kernel.Hot)]
    public static void Collect(SolverState state, int row, Seeds seeds)
    {
        FlowGrid grid = state.Grid;
        nint toNextRow = grid.Layout.Stride;
        for (int index = 0; index < grid.RunCount; index++)
        {
            if (!grid.Has(row, index))
                continue;
            EdgeRun run = grid.Run(row, index);
            int* near = state.Labels + run.Node;
            int* far = near + run.Offset;
            for (nint x = 0, columns = grid.Layout.Columns; x < columns; x += Count<T>())
            {
                Lanes.Prefetch(run.Flows + toNextRow + x);
                T flow = Load<T>(run.Flows + x);
                T capacity = Load<T>(run.Capacities + x);
                int lanes = Among(Load<T>(near + x), Load<T>(far + x), flow, capacity).ToBits();
                if (lanes != 0)
                    AddSeeds(state.Labels, run.Node + x, run.Offset, lanes, seeds);
            }
        }
    }

    [MethodImpl(Kernel.Hot)]
    private static void AddSeeds(int* labels, nint firstNode, nint offset, int lanes, Seeds seeds)
    {
        for (; lanes != 0; lanes &= lanes - 1)
        {
            nint near = firstNode + Bits.Lowest(lanes);
            nint far = near + offset;
            nint high = labels[near] > labels[far] ? near : far;
            seeds.Add((int)high, labels[near] ^ labels[far]);
        }
    }
}
