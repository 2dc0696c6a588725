using System.Runtime.CompilerServices;
using TvDenoise.Solver;

namespace TvDenoise.Imaging.Documents;

/// <summary>The one minimum cut between ink and paper. After Howe (2013), a border is cheap along an outline.</summary>
internal static class InkCut
{
    private const float WeightAlongOutlines = 0.2f;

    // The parts of the automatic Beta, in depths of the ink. A thin stroke or a point cannot pay for a dear border.
    private const float LeastBeta = 0.03f;
    private const float BetaPerPixel = 0.35f;
    private const float WidestWithoutBeta = 3.5f;
    private const float BetaPerGrain = 5;

    private static readonly Stencil Stencil = Stencil.Flat(4, Weighting.Unit);

    /// <param name="grain">The slope of the grain, over that of the writing.</param>
    public static double AutomaticBeta(double strokeWidth, double grain)
    {
        double forWidth = BetaPerPixel * Math.Max(0, strokeWidth - WidestWithoutBeta);
        return Math.Round(Page.White * (LeastBeta + forWidth + (BetaPerGrain * grain)), 1);
    }

    /// <returns>Its result is 0 for ink and 1 for paper.</returns>
    public static Solution Solve(
        Plane gains, Raster darkness, Outlines outlines, double beta, int[] result, Workers workers)
    {
        using var across = new Raster(darkness.Width, darkness.Height);
        using var down = new Raster(darkness.Width, darkness.Height);
        across.ForRows(workers, y => across.Row(y).Fill(1));
        down.ForRows(workers, y => down.Row(y).Fill(1));
        Cheapen(across, darkness, outlines, 1, 0);
        Cheapen(down, darkness, outlines, 0, 1);
        var problem = new Problem(gains, InkTerm.Fidelity, beta, Stencil)
        {
            Levels = 2,
            EdgeWeights = [across.Values, down.Values],
        };
        return Methods.Solve(problem, problem.NewResult(result), new MethodOptions(), workers);
    }

    /// <summary>Cheapens the links from an outline to its lighter neighbours, so that the outline itself is ink.</summary>
    [MethodImpl(Jit.Hot)]
    private static void Cheapen(Raster weights, Raster darkness, Outlines outlines, int right, int down)
    {
        foreach (var (x, y, _, _, _) in outlines.Edges)
        {
            // Beyond the border the pixel itself answers, which is not lighter.
            if (darkness[x + right, y + down] < darkness[x, y])
                weights.Row(y)[x] = WeightAlongOutlines;
            if (darkness[x - right, y - down] < darkness[x, y])
                weights.Row(y - down)[x - right] = WeightAlongOutlines;
        }
    }
}
