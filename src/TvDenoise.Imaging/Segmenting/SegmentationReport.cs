namespace TvDenoise.Imaging;

/// <summary>How one picture was turned into two values.</summary>
/// <remarks>Of several pages, the measures are those of the page with the most ink.</remarks>
public sealed class SegmentationReport : IImageReport
{
    private readonly PageFigures _leading;

    internal SegmentationReport(PageSet pages, PageFigures[] figures, TimeSpan solveTime)
    {
        _leading = figures.OrderByDescending(page => page.InkShare).FirstOrDefault() ?? new PageFigures();
        SourcePath = pages.Header.SourcePath;
        Width = pages.FirstInfo.Width;
        Height = pages.FirstInfo.Height;
        Pages = figures.Length > 1 ? figures : null;
        var segmented = figures.Where(page => page.IsExplained || !page.IsUnchanged);
        InkShare = segmented.Select(page => page.InkShare).DefaultIfEmpty().Average();
        IsExact = Array.TrueForAll(figures, page => page.IsExact);
        IsUnchanged = Array.TrueForAll(figures, page => page.IsUnchanged);
        SolveTime = solveTime;
    }

    internal SegmentationReport(StoredReport stored)
    {
        SourcePath = stored.Text(nameof(SourcePath));
        OutputPath = stored.Text(nameof(OutputPath));
        Width = stored.Required<int>(nameof(Width));
        Height = stored.Required<int>(nameof(Height));
        Pages = stored.Has(nameof(Pages)) ? [] : null;
        InkShare = stored.Required<double>(nameof(InkShare));
        IsExact = stored.Required<bool>(nameof(IsExact));
        IsUnchanged = stored.Required<bool>(nameof(IsUnchanged));
        SolveTime = stored.Required<TimeSpan>(nameof(SolveTime));
        _leading = new PageFigures
        {
            PaperLevel = stored.Required<double>(nameof(PaperLevel)),
            InkLevel = stored.Optional<double>(nameof(InkLevel)),
            StrokeWidth = stored.Optional<double>(nameof(StrokeWidth)),
            NoiseSigma = stored.Optional<double>(nameof(NoiseSigma)),
            Beta = stored.Optional<double>(nameof(Beta)),
            InkShare = InkShare,
        };
    }

    /// <inheritdoc/>
    public string? SourcePath { get; }

    /// <inheritdoc/>
    public string? OutputPath { get; private set; }

    /// <summary>Of the first page.</summary>
    public int Width { get; }

    /// <summary>Of the first page.</summary>
    public int Height { get; }

    /// <inheritdoc cref="PageFigures.PaperLevel"/>
    public double PaperLevel => _leading.PaperLevel;

    /// <inheritdoc cref="PageFigures.InkLevel"/>
    public double? InkLevel => _leading.InkLevel;

    /// <inheritdoc cref="PageFigures.StrokeWidth"/>
    public double? StrokeWidth => _leading.StrokeWidth;

    /// <inheritdoc cref="PageFigures.NoiseSigma"/>
    public double? NoiseSigma => _leading.NoiseSigma;

    /// <inheritdoc cref="PageFigures.Beta"/>
    public double? Beta => _leading.Beta;

    /// <summary>The share of the pixels that got the darker value, from 0 to 1: the mean over the pages.</summary>
    public double InkShare { get; }

    /// <summary>The figures of each page. Null for a picture of one page.</summary>
    public IReadOnlyList<PageFigures>? Pages { get; }

    /// <summary>True when every cut was proved to be a minimum.</summary>
    public bool IsExact { get; }

    /// <inheritdoc/>
    public bool IsUnchanged { get; }

    /// <summary>The time in which some page was being measured or cut.</summary>
    public TimeSpan SolveTime { get; }

    void IImageReport.SetOutputPath(string path) => OutputPath = path;

    internal PageFigures FiguresOf(int page) => Pages?.ElementAtOrDefault(page) ?? _leading;
}
