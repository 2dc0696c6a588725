namespace TvDenoise.Imaging;

/// <summary>What denoising took away: the noisy picture less the result, where white is 255.</summary>
public sealed class MethodNoise
{
    /// <summary>The factor on the difference in <see cref="Image"/>, unless another is given.</summary>
    public const double DefaultScale = 10;

    private const double MidGrey = 127;

    /// <summary>The picture of a larger stack is drawn only if it is asked for.</summary>
    private const double MostPixelsDrawnUnasked = 16e6;

    private readonly Lazy<TvImage> _image;

    internal MethodNoise(IPageSource result, IPageSource noisy, double scale, Work work)
    {
        PageSet after = result.Open(work.Workers);
        bool drawsNow = result is TvImage
            || after.Count == 1
            || result.PixelCount <= MostPixelsDrawnUnasked;
        var pages = after.MapWith(noisy.Open(work.Workers), work, (ours, theirs) => (
            Removed: Difference.Between(theirs, ours, work.Workers),
            Drawn: drawsNow ? Draw(theirs, ours, scale, work.Workers) : null));
        _image = drawsNow
            ? AtHand(after, [.. pages.Select(page => page.Drawn!)])
            : Later(result, noisy, scale);

        Difference removed = Difference.Total(pages.Select(page => page.Removed));
        Name = result.Name;
        SourcePath = result.SourcePath;
        Mean = removed.Mean;
        StandardDeviation = removed.StandardDeviation;
        Structure = removed.Correlation;
    }

    /// <inheritdoc cref="IPageSource.Name"/>
    public string Name { get; }

    /// <inheritdoc cref="IPageSource.SourcePath"/>
    public string? SourcePath { get; }

    /// <summary>Above 0 when the result is darker.</summary>
    public double Mean { get; }

    /// <summary>About the noise's own, when the strength was right.</summary>
    public double StandardDeviation { get; }

    /// <summary>
    /// The correlation between adjacent pixels of what was removed: 0 for white noise,
    /// and towards 1 as shapes go with it.
    /// </summary>
    public double Structure { get; }

    /// <summary>127 + Scale * (noisy - result). For a large stack, this reads the files again.</summary>
    public TvImage Image => _image.Value;

    internal static Page Draw(Page noisy, Page result, double scale, Workers workers) =>
        result.Canvas(result.IsColor || noisy.IsColor).Paint(
            (color, pixel) => MidGrey + (scale * Difference.At(noisy, result, color, pixel)),
            workers);

    private static TvImage Named(PageSet result, IReadOnlyList<Page> drawn) =>
        result.Header.Derived("method-noise", drawn);

    private static Lazy<TvImage> AtHand(PageSet result, Page[] drawn)
    {
        TvImage image = Named(result, drawn);
        return new(() => image);
    }

    private static Lazy<TvImage> Later(IPageSource result, IPageSource noisy, double scale) => new(() =>
    {
        IPageSource after = result.Reopen();
        using var closesResult = after as IDisposable;
        IPageSource before = noisy.Reopen();
        using var closesNoisy = before as IDisposable;
        return WorkContext.Run(null, MemoryNeed.ToStream(after, before).KeepingAll(after), work =>
        {
            PageSet pages = after.Open(work.Workers);
            List<Page> drawn = pages.MapWith(before.Open(work.Workers), work, (ours, theirs) =>
                Draw(theirs, ours, scale, work.Workers));
            return Named(pages, drawn);
        });
    });
}
