using System.Runtime.CompilerServices;
using TvDenoise.Solver;

namespace TvDenoise.Imaging.Documents;

/// <summary>
/// The one minimum cut between ink and paper. After Howe (2013), a border is cheap along an outline.
/// </summary>
internal static class InkCut
{
    private const float WeightAlongOutlines = 0.15f;

    // The parts of the automatic Beta, in depths of the ink. A thin stroke or a point cannot pay for a dear border.
    private const float LeastBeta = 0.02f;
    private const float BetaPerPixel = 0.55f;
    private const float WidestWithoutBeta = 3.5f;
    private const float BetaPerGrain = 3.3f;

    private static readonly Stencil Stencil = Stencil.Flat(4, Weighting.Unit);

    /// <param name="grain">The slope of the grain, over that of the writing.</param>
    public static double AutomaticBeta(double strokeWidth, double grain)
    {
        double forWidth = BetaPerPixel * Math.Max(0, strokeWidth - WidestWithoutBeta);
        return Math.Round(Page.White * (LeastBeta + forWidth + (BetaPerGrain * grain)), 1);
    }

    /// <returns>Its result is 0 for ink and 1 for paper.</returns>
    public static Solution Solve(
        Plane gains, Raster darkness, Edge[] outlines, double beta, int[] result, Workers workers)
    {
        using var across = new Raster(darkness.Width, darkness.Height);
        using var down = new Raster(darkness.Width, darkness.Height);
        Raster[] weights = [across, down];
        workers.For(weights.Length, index => Weigh(weights[index], Stencil.Directions[index], darkness, outlines));
        var problem = new Problem(gains, InkTerm.Fidelity, beta, Stencil)
        {
            Levels = 2,
            EdgeWeights = [across.Values, down.Values],
        };
        return Methods.Solve(problem, problem.NewResult(result), new MethodOptions(), workers);
    }

    /// <summary>
    /// Cheapens the links from an outline to its lighter neighbours, so that the outline itself is ink.
    /// </summary>
    [MethodImpl(Jit.Hot)]
    private static void Weigh(Raster weights, Direction direction, Raster darkness, Edge[] outlines)
    {
        float[] levels = darkness.Values;
        int step = (direction.Y * darkness.Width) + direction.X;
        weights.Values.AsSpan().Fill(1);
        foreach (Edge edge in outlines)
        {
            int pixel = (edge.Y * darkness.Width) + edge.X;
            if (levels[pixel + step] < levels[pixel])
                weights.Values[pixel] = WeightAlongOutlines;
            if (levels[pixel - step] < levels[pixel])
                weights.Values[pixel - step] = WeightAlongOutlines;
        }
    }
}
