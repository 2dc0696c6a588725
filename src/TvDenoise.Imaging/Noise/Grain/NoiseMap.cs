namespace TvDenoise.Imaging;

/// <summary>How the variance of noise changes with brightness and place.</summary>
internal sealed class NoiseMap(Func<Site, double> variance)
{
    public static NoiseMap Uniform(double variance) => new(_ => variance);

    /// <summary>Photon noise, whose variance is the brightness times the value of one photon.</summary>
    public static NoiseMap Proportional(double photon) => new(site => photon * site.Brightness);

    public double At(Site site) => variance(site);
}
