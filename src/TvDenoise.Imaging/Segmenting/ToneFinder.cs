namespace TvDenoise.Imaging;

/// <summary>
/// Finds a page's two values. Two-means on the denoised page says which pixels have which,
/// and their medians say what they are.
/// </summary>
internal static class ToneFinder
{
    private const int MostSamples = 1 << 16;
    private const int Rounds = 12;

    /// <summary>Two bright values closer than this are the grain of a blank page.</summary>
    private const double LeastContrast = 16;

    /// <summary>
    /// One pixel in this many may be stranger than the second value, so that specks do not set it.
    /// </summary>
    private const int PixelsPerStray = 2000;

    /// <returns>The same value twice for a blank page.</returns>
    public static (Tone, Tone) Find(Page noisy, Page smooth)
    {
        int[] pixels = Sample(noisy);
        if (pixels.Length == 0)
            return default;
        Tone[] tones = Array.ConvertAll(pixels, pixel => Tone.At(smooth, pixel));

        // Starting from the commonest value and one far from it, a little ink is not lost in a lot of paper.
        Tone common = Median(tones);
        Tone first = common;
        Tone second = tones.OrderByDescending(common.DistanceTo).ElementAt(tones.Length / PixelsPerStray);
        bool IsFirst(Tone tone) => tone.DistanceTo(first) <= tone.DistanceTo(second);
        bool BothOccur() => Array.Exists(tones, IsFirst) && !Array.TrueForAll(tones, IsFirst);
        for (int round = 0; round < Rounds && BothOccur(); round++)
        {
            ILookup<bool, Tone> sides = tones.ToLookup(IsFirst);
            first = Mean([.. sides[true]]);
            second = Mean([.. sides[false]]);
        }

        double brightest = Math.Max(first.Brightness, second.Brightness);
        double leastContrast = LeastContrast * Math.Min(1, brightest / (Page.White / 2));
        if (first.DistanceTo(second) <= leastContrast || !BothOccur())
            return (common, common);

        ILookup<bool, Tone> observed = pixels.ToLookup(
            pixel => IsFirst(Tone.At(smooth, pixel)),
            pixel => Tone.At(noisy, pixel));
        return (Median([.. observed[true]]), Median([.. observed[false]]));
    }

    private static int[] Sample(Page page)
    {
        var random = new SplitMix(0);
        IEnumerable<int> pixels = page.PixelCount <= MostSamples
            ? Enumerable.Range(0, page.PixelCount)
            : Enumerable.Range(0, MostSamples).Select(_ => (int)(random.Next() * page.PixelCount));
        return [.. pixels.Where(pixel => double.IsFinite(page.Brightness(pixel)))];
    }

    private static Tone Mean(Tone[] tones) => ByColor(color => tones.Average(tone => tone[color]));

    private static Tone Median(Tone[] tones) =>
        ByColor(color => tones.Select(tone => tone[color]).OrderBy(value => value).ElementAt(tones.Length / 2));

    private static Tone ByColor(Func<int, double> value) => new(value(0), value(1), value(2));
}
