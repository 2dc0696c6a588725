using TvDenoise.Imaging.Documents;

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

    public override bool IsBilevel => _options.Document;

    internal override bool KeepsUnchangedFile => _options.Document;

    internal override MemoryNeed Require(IPageSource source, bool keepsResult)
    {
        MemoryNeed need = DenoisingMemory.Require(source, _options.Energy, keepsResult);
        if (!_options.Document)
            return need;
        need = need with { PerPage = need.PerPage + (source.Size.LargestPage * DocumentSegmenter.BytesPerPixel) };
        MachineMemory.Require(need.BytesWith(1));
        return need;
    }

    internal override IImageReport Run(PageSet pages, IPageSink sink, Work work)
    {
        var figures = new PageFigures[pages.Count];
        var clock = new BusyClock();
        pages.Stream(sink, work, (page, number) =>
        {
            SegmentedPage made = clock.Time(() => Segment(page, work.Workers));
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

    private SegmentedPage Segment(Page page, Workers workers) => _options.Document
        ? new DocumentSegmenter(page, _options, workers).Segment()
        : Segmenter.Segment(page, _options, workers);
}

internal sealed record SegmentedPage(Page Result, PageFigures Figures);
