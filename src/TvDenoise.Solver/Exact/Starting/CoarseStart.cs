using System.Runtime.CompilerServices;
using TvDenoise.Solver.Vectors;

namespace TvDenoise.Solver.Exact;

/// <summary>Starts the flows from those of the same picture at half the size, and so on down.</summary>
/// <remarks>Sweeps level a region in a time that grows with its width, so this pays for wide ones.</remarks>
internal static unsafe class CoarseStart
{
    private const int LeastWidth = 32;
    private const int LeastHeight = 8;

    /// <summary>By then a coarse grid is nearer to its own minimiser than that is to the fine one.</summary>
    private const int MostSweeps = 400;

    private const int SampledRows = 24;
    private const int SampledColumns = 24;
    private const int LeastStep = 5;

    /// <summary>Regions are wide when more than this share of the neighbours are calm.</summary>
    private const double CalmShare = 0.45;

    /// <summary>The memory of all the coarser grids, and of the momentum of one.</summary>
    public static long BytesFor(GridLayout fine, bool uniform)
    {
        if (Halve(fine) is not { } coarse)
            return 0;
        long momentum = Arena.BytesFor<int>(FlowCount(coarse));
        return FlowGrid.BytesFor(coarse, uniform) + Math.Max(momentum, BytesFor(coarse, uniform));
    }

    /// <summary>Sets the flows of a grid whose heights are the observation, and updates those.</summary>
    public static void Run<T>(
        SolverState state, FlowGrid fine, Arena arena, int fractionBits, Workers workers)
        where T : unmanaged, IVector<T>
    {
        if (Halve(fine.Layout) is not { } layout || !IsCalm(fine))
        {
            fine.Layout.ForBands(workers, (first, end, _) => fine.ClearFlows(first, end));
            return;
        }

        var coarse = new FlowGrid(layout, fine.IsUniform, ref arena);
        var transfer = new GridTransfer<T>(state, fine, coarse);
        transfer.Restrict(workers);
        Run<T>(state, coarse, arena, fractionBits, workers);
        int* earlierFlows = arena.Take<int>(FlowCount(layout));
        new Relaxation<T>(coarse, earlierFlows, workers) { MostSweeps = MostSweeps }.Run(fractionBits);
        transfer.Prolong(workers);
    }

    /// <summary>Whether most neighbours in a sample differ by less than their edge's capacity.</summary>
    /// <remarks>More than four neighbours share Beta among more edges, so each counts for more.</remarks>
    [MethodImpl(Kernel.Hot)]
    public static bool IsCalm(FlowGrid grid)
    {
        GridLayout layout = grid.Layout;

        // Odd, so that the sample does not lock on to a pattern of even period.
        int rowStep = Math.Max(LeastStep, layout.Rows / SampledRows) | 1;
        int columnStep = Math.Max(LeastStep, layout.Columns / SampledColumns) | 1;
        int calm = 0;
        int seen = 0;
        for (int row = 0; row < layout.Rows; row += rowStep)
        {
            for (int index = 0; index < grid.RunCount; index++)
            {
                if (!grid.Has(row, index))
                    continue;
                EdgeRun run = grid.Run(row, index);
                int* heights = grid.Heights + run.Node;
                for (int x = 1; x < layout.PixelsIn(1) - 1; x += columnStep)
                {
                    long drop = Math.Abs((long)heights[x] - heights[x + run.Offset]);
                    long capacity = (long)run.Capacities[x] * layout.Directions.Length / 2;
                    calm += drop < capacity ? 1 : 0;
                    seen++;
                }
            }
        }

        return calm > CalmShare * seen;
    }

    private static long FlowCount(GridLayout layout) => (long)layout.Nodes * layout.Directions.Length;

    private static GridLayout? Halve(GridLayout fine)
    {
        if (fine.Width < LeastWidth || fine.Height < LeastHeight)
            return null;
        int depth = Math.Max(1, fine.Depth / 2);
        return new GridLayout(fine.Width / 2, fine.Height / 2, depth, fine.Directions, fine.Lanes);
    }
}
