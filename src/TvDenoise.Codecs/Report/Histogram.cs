using TvDenoise.Imaging;
using static System.FormattableString;

namespace TvDenoise.Codecs;

/// <summary>The histogram of what was removed from a page, as a figure in SVG.</summary>
internal static class Histogram
{
    private const int Bars = 41;
    private const double DeviationsAcross = 7;
    private const int MostPixelsCounted = 1 << 20;

    // In the units of the drawing, where the bars are 1 apart.
    private const int Height = 100;
    private const int TallestBar = 96;

    /// <summary>Keeps a value on the edge between two bars from falling either way by rounding.</summary>
    private const double Nudge = 1e-6;

    public static string Draw(Page before, Page after, double deviation)
    {
        // Bars of whole levels, or some would hold more values than others.
        double level = Page.White / before.Type.MaxLevel;
        double barWidth = level * Math.Max(1, Math.Ceiling(DeviationsAcross * deviation / Bars / level));
        double[] counts = Count(before, after, barWidth);
        double scale = TallestBar / counts.Max();
        string path = string.Concat(counts.Select((count, bar) =>
            Invariant($"M{bar} {Height}v-{scale * count:0.#}h.85V{Height}z")));
        string svg = $"""
            <svg viewBox="0 0 {Bars} {Height}" preserveAspectRatio="none" role="img" aria-label="Histogram">
            <path d="{path}"/></svg>
            """;
        string? reach = ReportFigures.Number(barWidth * (Bars / 2));
        return ReportFigures.Figure(svg, $"Its histogram, ± {reach} greys");
    }

    private static double[] Count(Page before, Page after, double barWidth)
    {
        // An odd stride does not keep to the same columns.
        int stride = (before.PixelCount / MostPixelsCounted) | 1;
        var counts = new double[Bars];
        for (int color = 0; color < before.Colors.Length; color++)
        {
            for (int pixel = 0; pixel < before.PixelCount; pixel += stride)
            {
                double bar = (Difference.At(before, after, color, pixel) / barWidth) + (Bars / 2.0);
                counts[(int)Math.Clamp(bar + Nudge, 0, Bars - 1)]++;
            }
        }

        return counts;
    }
}
