using System.Runtime.CompilerServices;

namespace TvDenoise.Solver.Exact;

/// <summary>One pass over all edges.</summary>
internal readonly struct Pass(int damping, float share)
{
    public readonly int Damping = damping;
    public readonly float Share = share;

    /// <summary>Moves (1 - 2^-damping) of the difference in height along each edge. A damping of 1 averages its ends.</summary>
    public static Pass Sweep(int damping) => new(damping, 0);

    public static Pass Momentum(float share) => new(0, share);
}

/// <summary>Over-relaxed Gauss-Seidel on Chambolle's dual, in integers, so that the flow is feasible at every moment.</summary>
internal sealed class Sweeps(FlowGrid grid, Stage stage, Workers workers)
{
    /// <summary>Sweeps that travel down the picture together, each just behind the last, so that their rows stay in cache.</summary>
    private const int WaveDepth = 16;

    private const int LeastPixelsPerBand = 16384;

    /// <summary>More than one, because cores are seldom equally fast.</summary>
    private const int BandsPerThread = 4;

    public void Run(Pass[] passes)
    {
        int bands = Math.Clamp(Math.Min(grid.Observed.Count / LeastPixelsPerBand, grid.Rows / (8 * grid.Reach)), 1, workers.Count == 1 ? 1 : BandsPerThread * workers.Count);
        int depth = bands == 1 ? WaveDepth : Math.Min(WaveDepth, (grid.Rows / bands / (2 * grid.Reach)) - 1);
        for (int done = 0; done < passes.Length; done += depth)
        {
            var wave = new ArraySegment<Pass>(passes, done, Math.Min(depth, passes.Length - done));

            // Each sweep of a band keeps further from its seams than the last. The wedges left over are swept next.
            workers.For(bands, band => Wave(wave, Seam(band), band == 0 ? 0 : 1, Seam(band + 1) - (band + 1 == bands ? 0 : grid.Reach), band + 1 == bands ? 0 : -1));
            workers.For(bands - 1, band => Wave(wave, Seam(band + 1) - grid.Reach, -1, Seam(band + 1), 1));
        }

        int Seam(int band) => (int)((long)grid.Rows * band / bands);
    }

    /// <summary>Sweep t covers the rows from top + t * topSlant * reach up to bottom + t * bottomSlant * reach.</summary>
    [MethodImpl(Jit.Hot)]
    private void Wave(ReadOnlySpan<Pass> passes, int top, int topSlant, int bottom, int bottomSlant)
    {
        int reach = grid.Reach;
        for (int front = top; front < bottom + (2 * reach * passes.Length); front++)
        {
            workers.Token.ThrowIfCancellationRequested();
            for (int sweep = 0, lag = 0; sweep < passes.Length; sweep++, lag += reach)
            {
                int row = front - lag;
                if (row < top + (lag * topSlant) || row >= bottom + (lag * bottomSlant))
                    continue;
                if (passes[sweep].Damping == 0)
                    Momentum.Row(grid, row, passes[sweep].Share);
                else if (stage.IsOneBit)
                    SweepKernel<WithinRegions>.Row(grid, row, passes[sweep].Damping);
                else
                    SweepKernel<Everywhere>.Row(grid, row, passes[sweep].Damping);
            }
        }
    }
}
