namespace TvDenoise.Imaging;

/// <summary>How close a picture's colours are to a reference's, where white is 255.</summary>
public sealed class ImageComparison
{
    internal ImageComparison(PageSet image, PageSet reference, Work work)
    {
        var pages = image.MapWith(reference, work, (ours, theirs) => (
            Difference: Difference.Between(theirs, ours, work.Workers),
            Similarities: StructuralSimilarity.OfEachColor(ours, theirs, work.Workers)));
        Difference difference = Difference.Total(pages.Select(page => page.Difference));
        Name = image.Header.Name;
        SourcePath = image.Header.SourcePath;
        Ssim = pages.SelectMany(page => page.Similarities).Average();
        Rmse = difference.Rms;
        MaxDifference = difference.Largest;
    }

    /// <inheritdoc cref="IPageSource.Name"/>
    public string Name { get; }

    /// <inheritdoc cref="IPageSource.SourcePath"/>
    public string? SourcePath { get; }

    /// <summary>In decibels; infinite for equal pictures.</summary>
    public double Psnr => 20 * Math.Log10(Page.White / Rmse);

    /// <summary>The structural similarity: 1 for equal pictures.</summary>
    public double Ssim { get; }

    /// <summary>The root of the mean squared difference.</summary>
    public double Rmse { get; }

    /// <summary>The largest difference of any sample.</summary>
    public double MaxDifference { get; }
}
