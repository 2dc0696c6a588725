using TvDenoise.Solver;

namespace TvDenoise.Imaging;

/// <summary>Finds a page's two values: two-means on the denoised page says which pixels have which, and their medians say what they are.</summary>
internal static class ToneFinder
{
    private const int MostSamples = 1 << 16;
    private const int Rounds = 12;

    /// <summary>Two values closer than this are the grain of a blank page.</summary>
    private const double LeastContrast = 16;

    /// <returns>The same value twice for a blank page.</returns>
    public static (Tone, Tone) Find(Page noisy, Page smooth)
    {
        var random = new SplitMix(0);
        int[] pixels = [.. Enumerable.Range(0, Math.Min(MostSamples, noisy.PixelCount))
            .Select(index => noisy.PixelCount <= MostSamples ? index : (int)(random.Next() * noisy.PixelCount))
            .Where(pixel => double.IsFinite(noisy.Brightness(pixel)))];
        if (pixels.Length == 0)
            return default;
        Tone[] tones = Array.ConvertAll(pixels, pixel => Tone.At(smooth, pixel));

        // Starting from the commonest value and one far from it, a little ink is not lost in a lot of paper.
        Tone common = Median(tones), first = common, second = tones.OrderByDescending(common.DistanceTo).ElementAt(tones.Length / 2000);
        bool IsFirst(Tone tone) => tone.DistanceTo(first) <= tone.DistanceTo(second);
        for (int round = 0; round < Rounds && !Array.TrueForAll(tones, IsFirst) && Array.Exists(tones, IsFirst); round++)
            (first, second) = (Mean([.. tones.Where(IsFirst)]), Mean([.. tones.Where(tone => !IsFirst(tone))]));

        Tone Typical(bool ofFirst) => Median([.. pixels.Where((_, index) => IsFirst(tones[index]) == ofFirst).Select(pixel => Tone.At(noisy, pixel))]);
        double contrast = LeastContrast * Math.Min(1, Math.Max(first.Brightness, second.Brightness) / (Plane.White / 2));
        return first.DistanceTo(second) <= contrast || tones.Select(IsFirst).Distinct().Count() == 1 ? (common, common) : (Typical(true), Typical(false));
    }

    private static Tone Mean(Tone[] tones) => new(tones.Average(tone => tone.Red), tones.Average(tone => tone.Green), tones.Average(tone => tone.Blue));

    private static Tone Median(Tone[] tones) =>
        Tone.Of([.. Enumerable.Range(0, 3).Select(color => tones.Select(tone => tone[color]).OrderBy(value => value).ElementAt(tones.Length / 2))]);
}
