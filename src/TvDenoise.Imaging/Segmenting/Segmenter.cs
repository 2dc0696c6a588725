using TvDenoise.Solver;

namespace TvDenoise.Imaging;

/// <summary>
/// Chambolle's model (1): the L2 energy over pictures of two values, which is one minimum cut.
/// </summary>
internal static class Segmenter
{
    /// <summary>
    /// A pixel's place on the line from the dark value to the light one is this near to the dark.
    /// </summary>
    private const int Reach = 512;

    /// <summary>Places are held to one part in this many.</summary>
    private const int Fineness = 1024;

    /// <summary>
    /// The most probable picture under Gaussian noise has this many variances over the contrast as
    /// Beta.
    /// </summary>
    private const double BetaPerVariance = 3;

    /// <summary>In contrasts. It evens out ragged edges, and removes nothing of full contrast.</summary>
    private const double LeastBeta = 0.15;

    private const int PixelsPerThread = 1 << 16;

    public static SegmentedPage Segment(Page page, SegmentationOptions options, Workers workers)
    {
        var (dark, light) = TonesOf(page, options, workers);
        if (dark.Brightness > light.Brightness)
            (dark, light) = (light, dark);
        bool isBlank = dark == light;
        TwoValueCut? cut = isBlank ? null : Cut(page, dark, light, options, workers);
        int[]? isLight = cut?.Solution.Result.Samples;
        bool isAllWhite = isBlank && light.Brightness >= Page.White / 2;
        var figures = new PageFigures
        {
            PaperLevel = light.Brightness,
            InkLevel = isBlank ? null : dark.Brightness,
            NoiseSigma = cut?.NoiseSigma,
            Beta = cut?.Beta,
            InkShare = isAllWhite ? 0 : 1 - (isLight?.Average() ?? 0),
            IsExact = cut?.Solution.IsExact ?? true,
            Warnings = cut is null ? [] : [.. WarningsOf(cut.Solution, page, dark, light)],
        };
        if (options is { Foreground: null, KeepColor: false })
        {
            light = Tone.Of(Page.White);
            dark = isAllWhite ? light : Tone.Of(0);
        }

        bool gainsColor = !page.IsColor && !(dark.IsGrey && light.IsGrey);
        Page canvas = gainsColor ? page with { Colors = new Channel[3] } : page;
        Page result = canvas.Paint((color, pixel) => (isLight?[pixel] == 1 ? light : dark)[color], workers);
        return new SegmentedPage(result, figures);
    }

    private static IEnumerable<string> WarningsOf(Solution solution, Page page, Tone dark, Tone light)
    {
        if (solution.WasSolvedAgain)
            yield return SolveFigures.SolvedAgainWarning;
        if (!TwoValueFit.Holds(page, dark, light, solution.Result.Samples))
            yield return TwoValueFit.Warning;
    }

    private static (Tone, Tone) TonesOf(Page page, SegmentationOptions options, Workers workers)
    {
        if (options is { Foreground: { } foreground, Background: { } background })
            return (Tone.Of(foreground), Tone.Of(background));
        TvImage smooth = Denoiser.Denoise(new TvImage("", null, [page]), new DenoiseOptions(), workers);
        return ToneFinder.Find(page, smooth.Pages[0]);
    }

    private static TwoValueCut Cut(Page page, Tone dark, Tone light, SegmentationOptions options, Workers workers)
    {
        // Distances take the mean over three colours, and a colour page's energy their sum.
        double contrast = Math.Sqrt(page.Colors.Length) * dark.DistanceTo(light);
        Plane places = Places(page, dark, light, contrast, workers);

        // Per unit of contrast, turning light costs |g - light|^2 - |g - dark|^2 = contrast - 2 * place.
        var fidelity = new SuppliedFidelity((_, _, place) => contrast - (2 * (place - Reach)));
        Stencil stencil = Stencil.Flat(options.Neighborhood, options.Weights);
        NoiseSurvey? survey = options.Beta is null
            ? new NoiseSurvey([new QuantizedPage(page)], separateColors: false, workers)
            : null;
        double beta = options.Beta
            ?? ((options.Strength ?? 1) * AutomaticBeta(survey!, contrast, workers) * stencil.BetaFactor);
        var problem = new Problem(places, fidelity, beta, stencil) { Levels = 2 };
        Solution solution = Methods.Solve(problem, problem.NewResult(), new MethodOptions(), workers);
        return new TwoValueCut(solution, beta, survey is null ? null : Math.Sqrt(survey.Model.Brightness.Variance));
    }

    private static Plane Places(Page page, Tone dark, Tone light, double contrast, Workers workers)
    {
        double scale = Math.Sqrt(page.Colors.Length);
        double length = dark.DistanceTo(light);
        var places = new int[page.PixelCount];
        workers.ForRanges(places.Length, PixelsPerThread, (start, end) =>
        {
            for (int pixel = start; pixel < end; pixel++)
            {
                double place = scale * (Tone.At(page, pixel) - dark).Dot(light - dark) / length;
                place = double.IsNaN(place) ? contrast / 2 : Math.Clamp(place, -Reach, Reach - 1);
                places[pixel] = (int)Math.Round((place + Reach) * Fineness);
            }
        });
        return new Plane(page.Width, page.Height, 1, 2 * Reach * Fineness, 1.0 / Fineness, places);
    }

    /// <summary>Between two values L2 is L1, so impulses go at their Beta under L1, in contrasts.</summary>
    private static double AutomaticBeta(NoiseSurvey survey, double contrast, Workers workers)
    {
        double variance = survey.Model.Brightness.Variance;
        double? forImpulses = ImpulseRemoval.HarmlessBeta(survey, TileSample.Pick(survey), workers);
        return Math.Max(BetaPerVariance * variance / contrast, contrast * (forImpulses ?? LeastBeta));
    }

    private sealed record TwoValueCut(Solution Solution, double Beta, double? NoiseSigma);
}
