using TvDenoise.Imaging;
using static TvDenoise.Codecs.ReportFigures;

namespace TvDenoise.Codecs;

/// <summary>What a report says of the page that is shown: three cells of the overview, and a table.</summary>
internal sealed record PageSummary(string? Noise, string? Fidelity, double? Beta, (string, string?)[] Figures)
{
    public static PageSummary Of(IImageReport? report, int page) => report switch
    {
        DenoiseReport denoised => Of(denoised, denoised.SettingsOf(page)),
        SegmentationReport segmented => Of(segmented, segmented.FiguresOf(page)),
        _ => new(null, null, null, []),
    };

    private static PageSummary Of(DenoiseReport report, PageSettings settings)
    {
        string whose = report.PageSettings is [] ? "the noisiest page's" : "this page's";
        (string, string?)[] figures =
        [
            ("Settings", report.PageSettings is null ? null : $"{whose}; others differ"),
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
        return new(settings.Noise?.ToString(), settings.Fidelity.ToString(), settings.Beta, figures);
    }

    private static PageSummary Of(SegmentationReport report, PageFigures page)
    {
        (string, string?)[] figures =
        [
            ("Figures", report.Pages is [] ? "of the page with the most ink; the ink is the mean of all" : null),
            ("Paper level", Number(page.PaperLevel)),
            ("Ink level", Number(page.InkLevel)),
            ("Stroke width", Number(page.StrokeWidth)),
            ("Noise sigma", Number(page.NoiseSigma)),
            ("Beta", Number(page.Beta)),
            ("Ink, %", Number(100 * page.InkShare)),
            ("Proved exact", report.IsExact ? "yes" : "no"),
            ("Solve time, s", Number(report.SolveTime.TotalSeconds)),
        ];
        return new(null, "Two values", page.Beta, figures);
    }
}
