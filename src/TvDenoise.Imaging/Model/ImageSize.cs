using static System.FormattableString;

namespace TvDenoise.Imaging;

/// <summary>What a file's header says about the memory that its picture will take.</summary>
/// <param name="Pixels">Over all pages.</param>
/// <param name="Levels">How many values a sample can have.</param>
internal sealed record ImageSize(
    double Pixels, double LargestPage, int Channels, int Levels, bool IsFloat = false)
{
    /// <summary>The most pixels that are held at once, unless a limit is given.</summary>
    public const long DefaultLimit = 250_000_000;

    private const double MostSamplesInPage = 2e9;

    /// <summary>The picture, and as much again for the decoder's or the encoder's copy.</summary>
    public double Bytes => 2 * Pixels * Channels * BytesPerSample;

    /// <summary>Floats are held as they are and as levels.</summary>
    private int BytesPerSample => IsFloat ? sizeof(double) + sizeof(ushort) : sizeof(ushort);

    public static ImageSize Of(TvImage image) => Of(image.Pages.Select(page => page.Info));

    public static ImageSize Of(IEnumerable<PageInfo> pages) =>
        pages.Aggregate(OfPage(0, 0, channels: 1, SampleType.Unsigned(1)), (sum, page) => sum + page.Size);

    public static ImageSize OfPage(double width, double height, int channels, SampleType type) =>
        new(width * height, width * height, channels, type.MaxLevel + 1, type.IsFloat);

    public void RequireAtMost(long maxPixels)
    {
        if (Pixels > maxPixels)
            throw TooLarge($"It has {Pixels:N0} pixels, and `MaxPixels` is {maxPixels:N0}.");

        double samples = LargestPage * Channels;
        if (samples > MostSamplesInPage)
            throw TooLarge($"A page has {samples:N0} samples, and the most is 2 billion.");
    }

    public static ImageSize operator +(ImageSize a, ImageSize b) => new(
        a.Pixels + b.Pixels,
        Math.Max(a.LargestPage, b.LargestPage),
        Math.Max(a.Channels, b.Channels),
        Math.Max(a.Levels, b.Levels),
        a.IsFloat || b.IsFloat);

    private static TvException TooLarge(FormattableString cause) =>
        new(TvErrorId.ImageTooLarge, Invariant(cause));
}
