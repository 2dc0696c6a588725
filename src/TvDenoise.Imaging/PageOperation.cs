namespace TvDenoise.Imaging;

/// <summary>Work that makes a page of each page, so that it can go from file to file a few pages at a time.</summary>
public abstract class PageOperation
{
    private protected PageOperation()
    {
    }

    /// <summary>Whether the results have one bit, so that a format such as JPEG does not suit them.</summary>
    public virtual bool IsBilevel => false;

    /// <summary>Hands the pages on as they are, to be encoded again.</summary>
    internal static PageOperation None { get; } = new NoOperation();

    /// <summary>Whether a file in which no page changes is to stay as it is, byte for byte.</summary>
    internal virtual bool KeepsUnchangedFile => false;

    /// <summary>Minimises total variation, and reports with a <see cref="DenoiseReport"/>.</summary>
    public static PageOperation Denoise(DenoiseOptions? options = null) => new Denoising(options ?? new());

    /// <summary>Turns pages into two values, and reports with a <see cref="SegmentationReport"/>.</summary>
    public static PageOperation Segment(SegmentationOptions? options = null) => new Segmentation(options ?? new());

    /// <summary>Works out the memory that it takes, and refuses what the machine cannot hold.</summary>
    internal abstract MemoryNeed Require(IPageSource source, bool keepsResult);

    /// <returns>Null when nothing was done to the pages.</returns>
    internal abstract IImageReport? Run(PageSet pages, IPageSink sink, Work work);

    private sealed class NoOperation : PageOperation
    {
        internal override MemoryNeed Require(IPageSource source, bool keepsResult) => MemoryNeed.ToStream(source);

        internal override IImageReport? Run(PageSet pages, IPageSink sink, Work work)
        {
            pages.Stream(sink, work, (page, number) => new WorkedPage(number, page, page, IsUnchanged: true));
            return null;
        }
    }
}
