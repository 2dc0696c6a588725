namespace TvDenoise.Imaging;

/// <summary>Adds noise that depends on the seed and on each sample's place alone.</summary>
/// <param name="Level">Sigma, the share of pixels hit, or the photons at white, as the type needs.</param>
internal sealed record NoiseMaker(NoiseType Type, double Level)
{
    /// <summary>From this mean on, a count is drawn from a skewed normal curve with its moments.</summary>
    private const double ManyPhotons = 200;

    // Each sample has a stream of random numbers of its own. Seeded results depend on this layout.
    private const long StreamsPerPixel = 4;
    private const long StreamsPerPage = 1L << 34;

    public Page AddTo(Page page, int number, int seed, Workers workers)
    {
        return page.Paint(NoisySample, workers);

        double NoisySample(int color, int pixel)
        {
            // Salt and pepper hit whole pixels.
            int ownColor = Type == NoiseType.SaltAndPepper ? 0 : color;
            long stream = (number * StreamsPerPage) + (pixel * StreamsPerPixel) + ownColor;
            var random = new SplitMix(seed, stream);
            return Disturb(page.Value(color, pixel), ref random);
        }
    }

    /// <summary>By the method of Box and Muller.</summary>
    private static double Normal(ref SplitMix random) =>
        Math.Sqrt(-2 * Math.Log(random.Next())) * Math.Cos(2 * Math.PI * random.Next());

    private static double Count(double mean, ref SplitMix random)
    {
        if (!(mean < ManyPhotons))
        {
            double normal = Normal(ref random);
            double skew = ((normal * normal) - 1) / 6;
            return Math.Round(mean + (Math.Sqrt(mean) * normal) + skew);
        }

        // The first count at which the chances so far add up to a uniform number.
        int count = 0;
        double chance = Math.Exp(-mean);
        double left = random.Next() - chance;
        while (left > 0 && chance > 0)
        {
            count++;
            chance *= mean / count;
            left -= chance;
        }

        return count;
    }

    private double Disturb(double value, ref SplitMix random) => Type switch
    {
        NoiseType.Gaussian => value + (Level * Normal(ref random)),
        NoiseType.Laplace => value + (Level / Math.Sqrt(2) * Math.Log(random.Next() / random.Next())),
        NoiseType.SaltAndPepper when random.Next() >= Level => value,
        NoiseType.SaltAndPepper => random.Next() < 0.5 ? 0 : Page.White,
        _ => Count(Math.Max(0, value) * Level / Page.White, ref random) * Page.White / Level,
    };
}
