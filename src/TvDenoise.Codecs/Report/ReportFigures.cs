using System.Globalization;
using TvDenoise.Imaging;

namespace TvDenoise.Codecs;

/// <summary>The numbers, tables and captions of the report, as HTML.</summary>
internal static class ReportFigures
{
    public static string? Number(double? value)
    {
        string format = Math.Abs(value ?? 0) switch
        {
            >= 1000 => "N0",
            >= 1 => "0.##",
            _ => "0.###",
        };
        return value?.ToString(format, CultureInfo.InvariantCulture);
    }

    public static string Figure(string content, string caption) =>
        $"<figure>{content}<figcaption>{caption}</figcaption></figure>";

    public static string Row(params string?[] cells) =>
        string.Concat(cells.Select(cell => $"<td>{cell}</td>"));

    /// <summary>Leaves out the figures that have no value.</summary>
    public static string Table(IEnumerable<(string Label, string? Value)> figures)
    {
        IEnumerable<string> rows = figures
            .Where(figure => figure.Value is not null)
            .Select(figure => $"<tr><th>{figure.Label}</th><td>{figure.Value}</td></tr>");
        return $"<table>{string.Concat(rows)}</table>";
    }

    /// <param name="settings">Those of the page that is shown.</param>
    public static (string, string?)[] OfSolve(DenoiseReport report, PageSettings settings) =>
    [
        ("Settings", report.PageSettings is null ? null : "this page's; others differ"),
        ("Noise", settings.Noise?.ToString()),
        ("Noise sigma", Number(settings.NoiseSigma)),
        ("Fidelity and method", $"{settings.Fidelity}, {report.Method}"),
        ("Beta", Number(settings.Beta)),
        ("Chroma Beta", Number(settings.ChromaBeta)),
        ("Threshold", Number(settings.Threshold)),
        ("Texture", report.IsTextureRestored ? "restored after the solve" : null),
        ("Proved exact", report.IsExact ? "yes" : "no"),
        ("Energy", Number(report.Energy)),
        ("Solve time, s", Number(report.SolveTime.TotalSeconds)),
    ];
}
