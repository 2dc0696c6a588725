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
            SegmentedPage made = clock.Time(() => Segment(page, pages.Header.Roles?[number], work.Workers));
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

    private static SegmentedPage Leave(Page page, string why) =>
        new(page, new PageFigures { IsExplained = false, Warnings = [$"It was left as it is. {why}"] });

    /// <param name="role">Null unless it is a picture inside a document, where only scanned pages are wanted.</param>
    private SegmentedPage Segment(Page page, PictureRole? role, Workers workers)
    {
        if (!_options.Document)
            return Segmenter.Segment(page, _options, workers);

        bool couldChange = page.IsColor || page.Type.MaxLevel > 1;
        if (couldChange && role == PictureRole.Small)
            return Leave(page, "It is too small to be a scanned page.");
        if (couldChange && role == PictureRole.Layer)
            return Leave(page, "It is one of several layers.");

        SegmentedPage made = new DocumentSegmenter(page, _options, workers).Segment();
        return role is null || made.Figures.IsExplained
            ? made
            : Leave(page, "It looks like a photograph, or like writing that black and white would lose.");
    }
}

internal sealed record SegmentedPage(Page Result, PageFigures Figures);
