using System.Net;
using TvDenoise.Imaging;
using static System.FormattableString;
using static TvDenoise.Codecs.ReportFigures;

namespace TvDenoise.Codecs;

/// <summary>One picture's part of an <see cref="HtmlReport"/>. It shows the page that changed most.</summary>
public sealed class ReportSection
{
    internal const string Headings =
        "<th>Changed</th><th>Noise</th><th>Fidelity</th><th>Beta</th><th>Structure</th>";

    private ReportSection(PageSet result, PageSet noisy, IImageReport? report, Work work)
    {
        Workers workers = work.Workers;
        List<Difference> removed =
            result.MapWith(noisy, work, (after, before) => Difference.Between(before, after, workers));
        double mostChanged = removed.Max(page => page.Rms);
        int shown = Math.Max(0, removed.FindIndex(page => page.Rms == mostChanged));
        Page before = noisy.Read(shown, workers);
        Page after = result.Read(shown, workers).OnScaleOf(before);
        var thumbnails = new Thumbnails(before, workers);
        Difference total = Difference.Total(removed);
        PageSummary summary = PageSummary.Of(report, shown);

        // As the eye sees it: a dark picture is shown brighter, and so is its change.
        Change = removed[shown].Rms * thumbnails.Gain;
        Name = WebUtility.HtmlEncode(result.Header.Name);
        SourcePaths = [.. new[] { result.Header.SourcePath, noisy.Header.SourcePath }.OfType<string>()];
        Cells = Row(Number(Change), summary.Noise, summary.Fidelity, Number(summary.Beta), Number(total.Correlation));

        string page = result.Count > 1 ? Invariant($", page {shown + 1} of {result.Count} shown") : "";
        string figures = Table(
        [
            ("Size", Invariant($"{after.Width} × {after.Height}, {after.Type.BitDepth} bits{page}")),
            ("Shown brighter by", thumbnails.Gain > 1 ? Number(thumbnails.Gain) : null),
            .. summary.Figures,
            ("Removed: mean", Number(total.Mean)),
            ("Removed: deviation", Number(total.StandardDeviation)),
            ("Removed: structure", Number(total.Correlation)),
        ]);
        Body = $"""
            <h2>{Name}</h2><div class="row">
            {Slider(thumbnails, before, after)}
            <div class="row side">
            {Figure(thumbnails.Crop(before, "Crop before"), "Before, 1:1")}
            {Figure(thumbnails.Crop(after, "Crop after"), "After, 1:1")}
            {Removed(thumbnails, before, after, workers)}
            {Histogram.Draw(before, after, removed[shown].StandardDeviation)}
            {figures}
            </div></div>
            """;
    }

    /// <summary>The RMS change of the page that is shown.</summary>
    internal double Change { get; }

    /// <summary>As HTML, like <see cref="Cells"/> and <see cref="Body"/>.</summary>
    internal string Name { get; }

    /// <summary>Under the <see cref="Headings"/>.</summary>
    internal string Cells { get; }

    internal string Body { get; }

    /// <summary>The files whose pixels it shows.</summary>
    internal string[] SourcePaths { get; }

    /// <summary>Measures and draws a picture. Any thread may.</summary>
    /// <param name="result">The denoised picture.</param>
    /// <param name="noisy">By default, the picture that the result came from.</param>
    /// <param name="report">By default, the result's own, if it has one.</param>
    /// <param name="context">Threads, cancellation and listeners.</param>
    public static ReportSection Of(
        IPageSource result,
        IPageSource? noisy = null,
        DenoiseReport? report = null,
        WorkContext? context = null) =>
        OfOutcome(result, noisy, report ?? (result as TvImage)?.Report, context);

    /// <summary>As <see cref="Of"/>, for the result of any operation and its report.</summary>
    public static ReportSection OfOutcome(
        IPageSource result, IPageSource? source, IImageReport? report, WorkContext? context = null)
    {
        IPageSource before = ImageMeasures.NoisyOf(result, source);
        return WorkContext.Run(context, MemoryNeed.ToStream(result, before), work =>
            new ReportSection(result.Open(work.Workers), before.Open(work.Workers), report, work));
    }

    private static string Removed(Thumbnails thumbnails, Page before, Page after, Workers workers)
    {
        const double Scale = MethodNoise.DefaultScale;
        Page noise = MethodNoise.Draw(before, after, Scale, workers);
        return Figure(thumbnails.Overview(noise, "Method noise"), $"Method noise, × {Number(Scale)}");
    }

    private static string Slider(Thumbnails thumbnails, Page before, Page after)
    {
        const string Handle =
            """<input type="range" min="0" max="100" value="50" aria-label="Before and after">""";
        string pictures = thumbnails.Preview(after, "After") + thumbnails.Preview(before, "Before");
        return Figure(
            $"""<div class="slider">{pictures}{Handle}</div>""",
            "Before on the left, after on the right. Drag to compare.");
    }
}
