using TvDenoise.Solver;

namespace TvDenoise.Imaging;

/// <summary>Chambolle's model (1): the L2 energy over pictures of two values, which is one minimum cut.</summary>
internal static class Segmenter
{
    // A pixel's place along the line from the darker value to the lighter lies within this distance of the darker, and is held to 1 / Fineness.
    private const int Reach = 512, Fineness = 1024;

    public static TvImage Segment(TvImage image, SegmentationOptions options, Workers workers) =>
        image.With([.. image.Pages.Select(page => Segment(page, options, new Work(workers)))]);

    public static Page Segment(Page page, SegmentationOptions options, Work work)
    {
        Workers workers = work.Workers;
        var (dark, light) = options is { Foreground: { } foreground, Background: { } background }
            ? (Tone.Of(foreground), Tone.Of(background))
            : ToneFinder.Find(page, Denoiser.Denoise(new TvImage("", null, [page]), new DenoiseOptions(), workers).Pages[0]);
        if (dark.Brightness > light.Brightness)
            (dark, light) = (light, dark);
        int[]? isLight = dark == light ? null : Cut(page, dark, light, options, work);
        if (options is { Foreground: null, KeepColor: false })
            (dark, light) = (Tone.Of(isLight is null && light.Brightness >= Plane.White / 2 ? Plane.White : 0), Tone.Of(Plane.White));

        Page canvas = page.IsColor || (dark.IsGrey && light.IsGrey) ? page : page with { Colors = new Channel[3] };
        return canvas.Paint((color, pixel) => (isLight?[pixel] == 1 ? light : dark)[color], workers);
    }

    private static int[] Cut(Page page, Tone dark, Tone light, SegmentationOptions options, Work work)
    {
        Workers workers = work.Workers;

        // Dot takes the mean over three colours, and a colour page's energy their sum.
        double scale = page.IsColor ? Math.Sqrt(3) : 1, length = dark.DistanceTo(light), contrast = scale * length;
        var places = new int[page.PixelCount];
        workers.ForRanges(places.Length, 1 << 16, (start, end) =>
        {
            for (int pixel = start; pixel < end; pixel++)
            {
                double place = scale * (Tone.At(page, pixel) - dark).Dot(light - dark) / length;
                places[pixel] = (int)Math.Round((Math.Clamp(double.IsNaN(place) ? contrast / 2 : place, -Reach, Reach - 1) + Reach) * Fineness);
            }
        });

        // Per unit of contrast, turning light costs |g - light|^2 - |g - dark|^2 = contrast - 2 * place.
        var observed = new Plane(page.Width, page.Height, 1, 2 * Reach * Fineness, 1.0 / Fineness, places);
        var fidelity = new SuppliedFidelity((_, _, place) => contrast - (2 * (place - Reach)));
        Stencil stencil = Stencil.Flat(options.Neighborhood, options.Weights);
        var problem = new Problem(observed, fidelity, options.Beta ?? (AutomaticBeta(page, contrast) * stencil.BetaFactor), stencil) { Levels = 2 };
        Solution solution = Methods.Solve(problem, problem.NewResult(), new MethodOptions(), workers);
        if (solution.WasSolvedAgain)
            work.Warn(SolveFigures.SolvedAgainWarning);
        return solution.Result.Samples;
    }

    /// <summary>The most probable picture under Gaussian noise; with specks, at least what removes two pixels together.</summary>
    private static double AutomaticBeta(Page page, double contrast)
    {
        var noise = new NoiseModel([new QuantizedPage(page)]);
        double sigma = noise.Outliers.IsBilevel ? 0 : Math.Max(noise.Sigma, noise.Outliers.Sigma);
        return Math.Max(3 * sigma * sigma / contrast, contrast * (noise.Outliers.LoneShare > 0 ? AutomaticStrength.RemovesPairs : 0.15));
    }
}
