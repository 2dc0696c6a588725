using System.Numerics;
using System.Runtime.CompilerServices;
using static TvDenoise.Solver.Lanes;

namespace TvDenoise.Solver.Exact;

/// <summary>Over-relaxed Gauss-Seidel on Chambolle's dual, in integers, so that the flow is feasible at every moment.</summary>
internal sealed unsafe class Sweeps(FlowGrid grid, Stage stage, Workers workers)
{
    /// <summary>Sweeps that travel down the picture together, each just behind the last, so that their rows stay in cache.</summary>
    private const int WaveDepth = 16;

    private const int LeastPixelsPerBand = 16384;

    /// <summary>More than one, because cores are seldom equally fast.</summary>
    private const int BandsPerThread = 4;

    /// <summary>One sweep for each damping d, moving (1 - 2^-d) of the difference in height along each edge.</summary>
    public void Run(int[] dampings)
    {
        int bands = Math.Clamp(Math.Min(grid.Observed.Count / LeastPixelsPerBand, grid.Rows / (8 * grid.Reach)), 1, workers.Count == 1 ? 1 : BandsPerThread * workers.Count);
        int depth = bands == 1 ? WaveDepth : Math.Min(WaveDepth, grid.Rows / bands / (2 * grid.Reach) - 1);
        for (int done = 0; done < dampings.Length; done += depth)
        {
            var wave = new ArraySegment<int>(dampings, done, Math.Min(depth, dampings.Length - done));

            // Each sweep of a band keeps further from its seams than the last. The wedges left over are swept next.
            workers.For(bands, band => Wave(wave, Seam(band), band == 0 ? 0 : 1, Seam(band + 1) - (band + 1 == bands ? 0 : grid.Reach), band + 1 == bands ? 0 : -1));
            workers.For(bands - 1, band => Wave(wave, Seam(band + 1) - grid.Reach, -1, Seam(band + 1), 1));
        }

        int Seam(int band) => (int)((long)grid.Rows * band / bands);
    }

    /// <summary>Sweep t covers the rows from top + t * topSlant * reach up to bottom + t * bottomSlant * reach.</summary>
    [MethodImpl(Jit.Hot)]
    private void Wave(ReadOnlySpan<int> dampings, int top, int topSlant, int bottom, int bottomSlant)
    {
        int reach = grid.Reach;

        // In a one-bit stage, the edges that earlier stages cut must stay full.
        bool regions = stage.IsOneBit, uniform = grid.CapacityMask == 0;
        for (int front = top; front < bottom + (2 * reach * dampings.Length); front++)
        {
            workers.Token.ThrowIfCancellationRequested();
            for (int sweep = 0, lag = 0; sweep < dampings.Length; sweep++, lag += reach)
            {
                int row = front - lag;
                if (row < top + (lag * topSlant) || row >= bottom + (lag * bottomSlant))
                    continue;
                if (regions && uniform)
                    Row<Yes, Yes>(row, dampings[sweep]);
                else if (regions)
                    Row<Yes, No>(row, dampings[sweep]);
                else if (uniform)
                    Row<No, Yes>(row, dampings[sweep]);
                else
                    Row<No, No>(row, dampings[sweep]);
            }
        }
    }

    [MethodImpl(Jit.Hot)]
    private void Row<TRegions, TUniform>(int row, int damping)
        where TRegions : struct
        where TUniform : struct
    {
        nint rowStart = grid.RowStart(row), mask = grid.CapacityMask;
        for (int index = 0; index < grid.ArcCount; index++)
        {
            if (!grid.Has(row, index))
                continue;
            EdgeRun* run = grid.Runs + index;
            nint start = rowStart + run->Start, count = run->Count, x = 0;
            int* near = grid.Heights + start, far = near + run->Offset, nearLabels = grid.Labels + start, farLabels = nearLabels + run->Offset;
            int* flows = run->Flows + start, capacities = run->Capacities + (start & mask);
            Vector<int> high = Load(capacities), low = -high;
            for (nint whole = Whole((int)count); x < whole; x += Count)
            {
                Vector<int> a = Load(near + x), b = Load(far + x), flow = Load(flows + x), push = Damp(a - b, damping);
                if (typeof(TUniform) == typeof(No))
                    (high, low) = (Load(capacities + x), -Load(capacities + x));
                if (typeof(TRegions) == typeof(Yes))
                    push &= Vector.Equals(Load(nearLabels + x), Load(farLabels + x));
                Vector<int> next = Clamp(flow + push, low, high), moved = next - flow;
                Store(flows + x, next);
                Store(near + x, a - moved);
                Store(far + x, b + moved);
            }

            for (; x < count; x++)
            {
                int difference = typeof(TRegions) == typeof(Yes) && nearLabels[x] != farLabels[x] ? 0 : near[x] - far[x];
                int capacity = capacities[x & mask], moved = Clamp(flows[x] + difference - (difference >> damping), -capacity, capacity) - flows[x];
                flows[x] += moved;
                near[x] -= moved;
                far[x] += moved;
            }
        }
    }

    // As type arguments these make the JIT compile a kernel of its own for each case.
    private struct Yes;

    private struct No;
}
