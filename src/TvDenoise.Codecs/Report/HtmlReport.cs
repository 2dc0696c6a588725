using System.Globalization;
using System.Net;
using System.Text;
using TvDenoise.Imaging;

namespace TvDenoise.Codecs;

/// <summary>One self-contained page about denoised pictures. Sections go to the file as they come, and only their rows of the contents are kept.</summary>
internal sealed class HtmlReport : IDisposable
{
    private const int HistogramBars = 41;

    private readonly SafeFile _file;
    private readonly StringBuilder _contents = new();
    private int _count;

    public HtmlReport(string path, bool replace)
    {
        _file = new SafeFile(path, replace ? ExistingFile.Replace : ExistingFile.Fail);
    }

    public static Entry Describe(TvImage result, TvImage noisy, DenoiseReport? report, Workers workers)
    {
        var removed = new MethodNoise(result, noisy, MethodNoise.DefaultScale, workers);
        Page before = noisy.Pages[0], after = result.Pages[0].OnScaleOf(before), noise = removed.Image.Pages[0];
        var pictures = new Thumbnails(before, workers);
        string name = WebUtility.HtmlEncode(result.Name), spread = Number(removed.StandardDeviation), structure = Number(removed.Structure);
        (string Label, string? Value)[] figures =
        [
            ("Size", FormattableString.Invariant($"{result.Width} × {result.Height}, {result.BitDepth} bits{(result.PageCount > 1 ? $", page 1 of {result.PageCount} shown" : "")}")),
            ("Shown brighter by", pictures.Gain > 1 ? Number(pictures.Gain) : null),
            ("Fidelity and method", report is null ? null : $"{report.Fidelity}, {report.Method}"),
            ("Beta", Number(report?.Beta)), ("Chroma Beta", Number(report?.ChromaBeta)), ("Noise sigma", Number(report?.NoiseSigma)),
            ("Proved exact", report is null ? null : report.IsExact ? "yes" : "no"), ("Energy", Number(report?.Energy)), ("Solve time, s", Number(report?.SolveTime.TotalSeconds)),
            ("Removed: mean", Number(removed.Mean)), ("Removed: deviation", spread), ("Removed: structure", structure),
        ];
        string body = $"""
            <h2>{name}</h2><div class="row">
            <figure><div class="slider">{pictures.Preview(after, "After")}{pictures.Preview(before, "Before")}<input type="range" min="0" max="100" value="50" aria-label="Before and after"></div>
            <figcaption>Before on the left, after on the right. Drag to compare.</figcaption></figure>
            <div class="row side">
            <figure>{pictures.Crop(before, "Crop before")}<figcaption>Before, 1:1</figcaption></figure>
            <figure>{pictures.Crop(after, "Crop after")}<figcaption>After, 1:1</figcaption></figure>
            <figure>{pictures.Overview(noise, "Method noise")}<figcaption>Method noise, × {Number(MethodNoise.DefaultScale)}</figcaption></figure>
            <figure>{Histogram(before, after, removed.StandardDeviation)}</figure>
            <table>{string.Concat(figures.Where(figure => figure.Value is { Length: > 0 }).Select(figure => $"<tr><th>{figure.Label}</th><td>{figure.Value}</td></tr>"))}</table>
            </div></div>
            """;
        return new Entry(name, $"<td>{report?.Fidelity}</td><td>{Number(report?.Beta)}</td><td>{spread}</td><td>{structure}</td>", body);
    }

    public void Add(Entry entry)
    {
        if (_count++ == 0)
        {
            using Stream head = typeof(HtmlReport).Assembly.GetManifestResourceStream("page.html")!;
            _file.Write(head.CopyTo);
        }

        string id = "p" + _count.ToString(CultureInfo.InvariantCulture);
        _contents.Append("<tr><td><a href=\"#").Append(id).Append("\">").Append(entry.Name).Append("</a></td>").Append(entry.Cells).Append("</tr>\n");
        Write($"<section id=\"{id}\">{entry.Body}</section>\n");
    }

    public void Publish()
    {
        Write($"<nav><table><tr><th>Picture</th><th>Fidelity</th><th>Beta</th><th>Removed</th><th>Structure</th></tr>\n{_contents}</table></nav>\n</body>\n</html>\n");
        _file.Finish();
        _file.Publish();
    }

    public void Dispose() => _file.Dispose();

    private static string Number(double? value) =>
        value?.ToString(Math.Abs(value.Value) >= 1000 ? "N0" : Math.Abs(value.Value) >= 1 ? "0.##" : "0.###", CultureInfo.InvariantCulture) ?? "";

    private static string Histogram(Page before, Page after, double deviation)
    {
        // Bars of whole levels, or some would hold more values than others.
        double level = Page.White / before.Type.MaxLevel, width = level * Math.Max(1, Math.Ceiling(7 * deviation / HistogramBars / level));
        var counts = new double[HistogramBars];
        for (int color = 0; color < before.Colors.Length; color++)
        {
            for (int pixel = 0, every = (before.PixelCount >> 20) | 1; pixel < before.PixelCount; pixel += every)
                counts[(int)Math.Clamp((MethodNoise.Removed(before, after, color, pixel) / width) + (HistogramBars / 2.0) + 1e-6, 0, HistogramBars - 1)]++;
        }

        double tallest = counts.Max();
        string bars = string.Concat(counts.Select((count, bar) => FormattableString.Invariant($"M{bar} 100v-{96 * count / tallest:0.#}h.85V100z")));
        return $"""<svg viewBox="0 0 {HistogramBars} 100" preserveAspectRatio="none" role="img" aria-label="Histogram"><path d="{bars}"/></svg><figcaption>Its histogram, ± {Number(width * (HistogramBars / 2))} greys</figcaption>""";
    }

    private void Write(string html) => _file.Write(stream => stream.Write(Encoding.UTF8.GetBytes(html)));

    /// <summary>One picture's part of the page, as HTML.</summary>
    internal sealed record Entry(string Name, string Cells, string Body);
}
