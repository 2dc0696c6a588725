using TvDenoise.Solver;

namespace TvDenoise.Imaging;

/// <summary>Adds noise that depends on the seed and on each sample's place alone.</summary>
/// <param name="Level">Sigma, the share of pixels hit, or the photons at white, as the type needs.</param>
internal sealed record NoiseMaker(NoiseType Type, double Level)
{
    /// <summary>From this mean on, a count is drawn from a skewed normal curve, whose first three moments match.</summary>
    private const double ManyPhotons = 200;

    /// <summary>Without a type, the level that was given implies one.</summary>
    public static NoiseMaker For(NoiseType? given, double? sigma, double? amount, double? peak)
    {
        NoiseType type = given ?? (amount is not null ? NoiseType.SaltAndPepper : peak is not null ? NoiseType.Poisson : NoiseType.Gaussian);
        OptionRules.RequireNotNegative(sigma, "Sigma");
        OptionRules.RequirePositive(peak, "Peak");
        OptionRules.Refuse(amount is not (null or (>= 0 and <= 1)), "-Amount is a share of the pixels, from 0 to 1.");
        OptionRules.Refuse(
            (sigma is not null && type is NoiseType.SaltAndPepper or NoiseType.Poisson) || (amount is not null && type != NoiseType.SaltAndPepper) || (peak is not null && type != NoiseType.Poisson),
            "Use -Sigma with Gaussian or Laplace noise, -Amount with SaltAndPepper, and -Peak with Poisson.");
        return new(type, type switch { NoiseType.SaltAndPepper => amount ?? 0.05, NoiseType.Poisson => peak ?? 30, _ => sigma ?? 20 });
    }

    public TvImage AddTo(TvImage image, int seed, Workers workers) => image.With([.. image.Pages.Select((page, number) => page.Paint(
        (color, pixel) =>
        {
            // Salt and pepper hit whole pixels.
            var random = new SplitMix(seed, ((long)number << 34) + (4L * pixel) + (Type == NoiseType.SaltAndPepper ? 0 : color));
            return Disturb(page.Value(color, pixel), ref random);
        },
        workers))]);

    private static double Normal(ref SplitMix random) => Math.Sqrt(-2 * Math.Log(random.Next())) * Math.Cos(2 * Math.PI * random.Next());

    private static double Count(double mean, ref SplitMix random)
    {
        if (!(mean < ManyPhotons))
        {
            double normal = Normal(ref random);
            return Math.Round(mean + (Math.Sqrt(mean) * normal) + (((normal * normal) - 1) / 6));
        }

        int count = 0;
        for (double chance = Math.Exp(-mean), left = random.Next() - chance; left > 0 && chance > 0; left -= chance)
            chance *= mean / ++count;
        return count;
    }

    private double Disturb(double value, ref SplitMix random) => Type switch
    {
        NoiseType.Gaussian => value + (Level * Normal(ref random)),
        NoiseType.Laplace => value + (Level / Math.Sqrt(2) * Math.Log(random.Next() / random.Next())),
        NoiseType.SaltAndPepper => random.Next() >= Level ? value : random.Next() < 0.5 ? 0 : Plane.White,
        _ => Count(Math.Max(0, value) * Level / Plane.White, ref random) * Plane.White / Level,
    };
}
