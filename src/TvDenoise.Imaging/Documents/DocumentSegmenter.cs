using System.Runtime.CompilerServices;
using TvDenoise.Solver;

namespace TvDenoise.Imaging.Documents;

/// <summary>Tells ink from paper on one page: survey, divide by the paper, trace the outlines, and cut.</summary>
internal sealed class DocumentSegmenter(Page page, SegmentationOptions options, Workers workers)
{
    /// <summary>The rasters, the edges and the marks, besides what the solver takes.</summary>
    public const int BytesPerPixel = 24;

    // One more smoothing for each of these: the stroke width squared, and the noise as a share of the paper.
    private const float WidthSquaredPerSmoothing = 25;
    private const float NoisePerSmoothing = 0.07f;
    private const int MostSmoothings = 12;

    private static readonly SampleType OneBit = SampleType.Unsigned(1);

    public SegmentedPage Segment()
    {
        if (IsBlackAndWhite())
            return KeepBits();

        using Raster brightness = Luma.Of(page, workers);
        Smooth(brightness, times: 1);
        var survey = new PageSurvey(brightness);
        int smoothings = SmoothingsFor(survey);
        Smooth(brightness, smoothings - 1);

        using var darkness = new Darkness(brightness, survey, workers);
        Edge[] edges = Edge.FindAll(darkness, survey.Scale, workers);
        Outlines? outlines = Outlines.Find(darkness, edges, survey.Scale);
        var bits = new ushort[page.PixelCount];
        Cut? cut = outlines is null ? null : CutInto(bits, darkness, outlines, survey, smoothings);
        if (cut is null)
            bits.AsSpan().Fill(1);

        string? doubt = DocumentCheck.Doubt(darkness, edges, outlines, bits);
        string? solvedAgain = cut is { WasSolvedAgain: true } ? SolveFigures.SolvedAgainWarning : null;
        var figures = new PageFigures
        {
            PaperLevel = survey.PaperLevel,
            InkLevel = survey.PaperLevel * (1 - outlines?.UsualDepth),
            StrokeWidth = cut is null ? null : survey.StrokeWidth,
            NoiseSigma = survey.NoiseSigma,
            Beta = cut?.Beta,
            InkShare = InkShare(bits),
            IsExact = cut?.IsExact ?? true,
            IsExplained = doubt is null,
            Warnings = [.. new[] { doubt, solvedAgain }.OfType<string>()],
        };
        return new SegmentedPage(WithBits(bits), figures);
    }

    private static int SmoothingsFor(PageSurvey survey)
    {
        double forWidth = survey.Scale * survey.Scale / WidthSquaredPerSmoothing;
        double forNoise = 1 + (survey.NoiseSigma / Math.Max(1, survey.PaperLevel) / NoisePerSmoothing);
        return (int)Math.Min(MostSmoothings, Math.Max(forWidth, forNoise));
    }

    [MethodImpl(Jit.Hot)]
    private static double InkShare(ushort[] bits)
    {
        long paper = 0;
        foreach (ushort bit in bits)
            paper += bit;
        return 1 - ((double)paper / bits.Length);
    }

    [MethodImpl(Jit.Hot)]
    private static void Narrow(int[] labels, ushort[] bits)
    {
        for (int pixel = 0; pixel < bits.Length; pixel++)
            bits[pixel] = (ushort)labels[pixel];
    }

    private Cut CutInto(ushort[] bits, Darkness darkness, Outlines outlines, PageSurvey survey, int smoothings)
    {
        double automatic = InkCut.AutomaticBeta(survey.Scale, darkness.UsualGrain / outlines.UsualSlope);
        double beta = options.Beta ?? ((options.Strength ?? 1) * automatic);
        using var buffers = new PlaneBuffers(page.PixelCount);
        Plane gains = new InkTerm(darkness, outlines, survey.Scale, smoothings).ToPlane(buffers.ForObservation(0), workers);
        Solution solution = InkCut.Solve(gains, darkness.Levels, outlines, beta, buffers.ForResult(0), workers);
        Narrow(solution.Result.Samples, bits);
        return new Cut(beta, solution.IsExact, solution.WasSolvedAgain);
    }

    /// <summary>At any depth, since some programs store a fax in 8 bits.</summary>
    private bool IsBlackAndWhite()
    {
        if (page.Alpha is not null || page.Type.IsFloat)
            return false;
        int white = page.Type.MaxLevel;
        return Array.TrueForAll(page.Colors[0].Levels, level => level == 0 || level == white)
            && page.Colors.Skip(1).All(page.Colors[0].HasSamplesOf);
    }

    private SegmentedPage KeepBits()
    {
        ushort[] bits = (page with { Colors = [page.Colors[0]] }).ConvertTo(OneBit).Colors[0].Levels;
        double share = InkShare(bits);
        var figures = new PageFigures { PaperLevel = Page.White, InkLevel = share > 0 ? 0 : null, InkShare = share };
        return new SegmentedPage(WithBits(bits), figures);
    }

    private Page WithBits(ushort[] bits) => new(page.Width, page.Height, OneBit, [new Channel(bits)])
    {
        Metadata = page.Metadata,
        Orientation = page.Orientation,
    };

    private void Smooth(Raster brightness, int times)
    {
        using var spare = new Raster(page.Width, page.Height);
        for (int time = 0; time < times; time++)
            brightness.Smooth(spare, workers);
    }

    private sealed record Cut(double Beta, bool IsExact, bool WasSolvedAgain);
}
