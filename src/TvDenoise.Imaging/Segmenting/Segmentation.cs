namespace TvDenoise.Imaging;

/// <summary>Takes the pages of a picture, a few at a time, to two values each.</summary>
internal sealed class Segmentation : PageOperation
{
    private readonly SegmentationOptions _options;

    public Segmentation(SegmentationOptions options)
    {
        options.Validate();
        _options = options;
    }

    internal override MemoryNeed Require(IPageSource source, bool keepsResult) =>
        DenoisingMemory.Require(source, _options.Energy, keepsResult);

    internal override IImageReport Run(PageSet pages, IPageSink sink, Work work)
    {
        var figures = new PageFigures[pages.Count];
        var clock = new BusyClock();
        pages.Stream(sink, work, (page, number) =>
        {
            SegmentedPage made = clock.Time(() => Segmenter.Segment(page, _options, work.Workers));
            made.Figures.Page = number + 1;
            made.Figures.IsUnchanged = made.Result.HasColorsOf(page);
            figures[number] = made.Figures;
            return new WorkedPage(number, page, made.Result, made.Figures.IsUnchanged);
        });

        var warnings = new PageWarnings(pages.Count);
        for (int number = 0; number < pages.Count; number++)
            warnings.Add(figures[number].Warnings, [number]);
        warnings.Tell(work);
        return new SegmentationReport(pages, figures, clock.Elapsed);
    }
}

internal sealed record SegmentedPage(Page Result, PageFigures Figures);
