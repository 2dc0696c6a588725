using System.Globalization;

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
}
