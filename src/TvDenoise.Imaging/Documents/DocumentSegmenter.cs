using System.Runtime.CompilerServices;
using TvDenoise.Solver;

namespace TvDenoise.Imaging.Documents;

/// <summary>Tells ink from paper on one page: survey, divide by the paper, trace the outlines, and cut.</summary>
internal sealed class DocumentSegmenter(Page page, SegmentationOptions options, Workers workers)
{
    /// <summary>The rasters, the edges and the marks, besides what the solver takes.</summary>
    public const int BytesPerPixel = 24;

    private static readonly SampleType OneBit = SampleType.Unsigned(1);

    public SegmentedPage Segment()
    {
        if (IsBlackAndWhite())
            return KeepBits();

        using Raster brightness = Luma.Of(page, workers);
        Smooth(brightness, times: 1);
        var survey = new PageSurvey(brightness);
        Smooth(brightness, survey.Smoothings - 1);

        using var darkness = new Darkness(brightness, survey, workers);
        Edge[] edges = Edge.FindAll(darkness, survey.Scale, workers);
        Writing? usual = Writing.Measure(edges, darkness);
        Edge[] outlines = usual is null ? [] : new Outlines(edges, usual, darkness.Levels, survey).Edges;
        bool isBlank = outlines.Length == 0;
        Cut cut = isBlank ? LeaveBlank(edges) : CutOut(darkness, outlines, usual!, survey);

        string? doubt = DocumentCheck.OfPaper(darkness) ?? cut.Doubt;
        string? solvedAgain = cut.WasSolvedAgain ? SolveFigures.SolvedAgainWarning : null;
        string? dropped = isBlank ? null : DocumentCheck.OfDropped(edges, outlines);
        var figures = new PageFigures
        {
            PaperLevel = survey.PaperLevel,
            InkLevel = isBlank ? null : survey.PaperLevel * Math.Max(0, 1 - usual!.Depth),
            StrokeWidth = isBlank ? null : survey.StrokeWidth,
            NoiseSigma = survey.NoiseSigma,
            Beta = cut.Beta,
            InkShare = InkShare(cut.Bits),
            IsExact = cut.IsExact,
            IsExplained = doubt is null,
            Warnings = [.. new[] { doubt ?? dropped, solvedAgain }.OfType<string>()],
        };
        return new SegmentedPage(WithBits(cut.Bits), figures);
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
    private static ushort[] Narrow(int[] labels, int count)
    {
        ushort[] bits = Arrays.Uninitialized<ushort>(count);
        for (int pixel = 0; pixel < bits.Length; pixel++)
            bits[pixel] = (ushort)labels[pixel];
        return bits;
    }

    private Cut LeaveBlank(Edge[] edges)
    {
        ushort[] bits = Arrays.Uninitialized<ushort>(page.PixelCount);
        bits.AsSpan().Fill(1);
        return new Cut(bits, DocumentCheck.OfBlank(edges));
    }

    private Cut CutOut(Darkness darkness, Edge[] outlines, Writing usual, PageSurvey survey)
    {
        double automatic = InkCut.AutomaticBeta(survey.Scale, darkness.UsualGrain / usual.Slope);
        double beta = options.Beta ?? ((options.Strength ?? 1) * automatic);
        using var buffers = new PlaneBuffers(page.PixelCount);
        var term = new InkTerm(darkness, outlines, usual, survey, workers);
        Plane gains = term.ToPlane(buffers.ForObservation(0), workers);
        Solution solution = InkCut.Solve(gains, darkness.Levels, outlines, beta, buffers.ForResult(0), workers);
        ushort[] bits = Narrow(solution.Result.Samples, page.PixelCount);
        string? doubt = DocumentCheck.OfInk(usual, outlines, bits, page.Width);
        return new Cut(bits, doubt, beta, solution.IsExact, solution.WasSolvedAgain);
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
        IsReduced = page.Type != OneBit || page.ChannelCount > 1,
        Metadata = page.Metadata,
        Orientation = page.Orientation,
    };

    private void Smooth(Raster brightness, int times)
    {
        using var spare = new Raster(page.Width, page.Height);
        for (int time = 0; time < times; time++)
            brightness.Smooth(spare, workers);
    }

    /// <param name="Bits">0 for ink, and 1 for paper.</param>
    private sealed record Cut(
        ushort[] Bits, string? Doubt, double? Beta = null, bool IsExact = true, bool WasSolvedAgain = false);
}
