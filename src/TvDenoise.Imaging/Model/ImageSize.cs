namespace TvDenoise.Imaging;

/// <summary>What a file's header says about the memory that its picture will take.</summary>
/// <param name="Pixels">Over all pages.</param>
/// <param name="Levels">How many values a sample can have.</param>
internal sealed record ImageSize(double Pixels, double LargestPage, int Channels, int Levels, bool IsFloat = false)
{
    /// <summary>The picture in memory, and as much again for the decoder's or the encoder's copy.</summary>
    public double Bytes => 2 * Pixels * Channels * (IsFloat ? sizeof(double) + sizeof(ushort) : sizeof(ushort));

    public static ImageSize Of(TvImage image) => image.Pages
        .Select(page => OfPage(page.Width, page.Height, page.ChannelCount, page.Type))
        .Aggregate((a, b) => a + b);

    public static ImageSize OfPage(double width, double height, int channels, SampleType type) =>
        new(width * height, width * height, channels, type.MaxLevel + 1, type.IsFloat);

    public void RequireAtMost(long maxPixels)
    {
        if (Pixels > maxPixels)
            throw new TvException(TvErrorId.ImageTooLarge, FormattableString.Invariant($"It has {Pixels:N0} pixels, and -MaxPixels is {maxPixels:N0}."));
        if (LargestPage * Channels > 2e9)
            throw new TvException(TvErrorId.ImageTooLarge, FormattableString.Invariant($"A page has {LargestPage * Channels:N0} samples, and the most is 2 billion."));
    }

    public static ImageSize operator +(ImageSize a, ImageSize b) =>
        new(a.Pixels + b.Pixels, Math.Max(a.LargestPage, b.LargestPage), Math.Max(a.Channels, b.Channels), Math.Max(a.Levels, b.Levels), a.IsFloat || b.IsFloat);
}
