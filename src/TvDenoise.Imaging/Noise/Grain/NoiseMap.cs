namespace TvDenoise.Imaging;

/// <summary>How the variance of noise changes with brightness and place.</summary>
internal sealed class NoiseMap(Func<Site, double> variance)
{
    public static NoiseMap Uniform(double variance) => new(_ => variance);

    public double At(Site site) => variance(site);
}
