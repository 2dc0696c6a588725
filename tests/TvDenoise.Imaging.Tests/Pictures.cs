using TvDenoise.Codecs;

namespace TvDenoise.Imaging.Tests;

internal static class Pictures
{
    public static readonly Workers Threads = new(2);

    /// <summary>A file of the repository that the project copies beside the tests.</summary>
    public static string PathOf(string file) => Path.Combine(AppContext.BaseDirectory, file);

    public static TvImage Read(string file) => ImageFile.Read(PathOf(file));

    public static TvImage Sample(string name) => Read($"samples/{name}.png");

    /// <param name="sample">By x, y and channel.</param>
    public static TvImage Draw(
        int width, int height, int channels, Func<int, int, int, double> sample, int bits = 8)
    {
        var samples = new int[width * height * channels];
        for (int at = 0; at < samples.Length; at++)
        {
            double value = sample(at % width, at / width % height, at / width / height);
            samples[at] = (int)Math.Clamp(Math.Round(value), 0, (1 << bits) - 1);
        }

        return TvImage.FromSamples("made", width, height, bits, samples);
    }

    public static TvImage Crop(this TvImage image, int left, int top, int side) =>
        Draw(side, side, image.Channels, (x, y, channel) => image.GetSample(left + x, top + y, channel));

    public static TvImage Stack(IEnumerable<TvImage> pages, StackLayout layout = null) =>
        new("stack", null, [.. pages.Select(page => page.Pages[0])]) { Stack = layout };

    public static TvImage Noisy(
        this TvImage image, double level, NoiseType type = NoiseType.Gaussian, int seed = 1) =>
        image.AddNoise(type switch
        {
            NoiseType.SaltAndPepper => new NoiseOptions { Amount = level, Seed = seed },
            NoiseType.Poisson => new NoiseOptions { Peak = level, Seed = seed },
            _ => new NoiseOptions { Type = type, Sigma = level, Seed = seed },
        });

    /// <summary>Noise averaged over 2 x 2 pixels twice, as demosaicing leaves it.</summary>
    public static TvImage WithCorrelatedNoise(this TvImage image, double sigma)
    {
        TvImage grey = Draw(image.Width + 2, image.Height + 2, image.Channels, (_, _, _) => 128);
        TvImage white = grey.Noisy(sigma * 16 / 6);
        int[] taps = [1, 2, 1];
        return Draw(image.Width, image.Height, image.Channels, (x, y, channel) =>
            image.GetSample(x, y, channel) + Enumerable.Range(0, 9).Sum(tap =>
                taps[tap % 3] * taps[tap / 3] * (white.GetSample(x + (tap % 3), y + (tap / 3), channel) - 128) / 16));
    }

    public static double Psnr(this TvImage image, TvImage truth) => image.CompareWith(truth).Psnr;

    public static double BestPsnr(
        this TvImage noisy, TvImage truth, DenoiseOptions options, params double[] betas) =>
        betas.Max(beta => noisy.Denoise(options with { Beta = beta }).Psnr(truth));

    public static double[] All(this TvImage image) =>
    [
        .. from page in Enumerable.Range(0, image.PageCount)
           from channel in Enumerable.Range(0, image.Channels)
           from sample in image.GetSamples(channel, page)
           select sample,
    ];
}
