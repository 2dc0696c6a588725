namespace TvDenoise.Imaging;

/// <summary>
/// The noise along one colour axis. Its power at a frequency and a site is the spectrum's times
/// the map's.
/// </summary>
/// <param name="MeanLevel">The mean of the map over the parts that have noise, before any clipping.</param>
internal sealed record Grain(NoiseSpectrum Spectrum, NoiseMap Map, double MeanLevel)
{
    public static Grain None { get; } = White(0);

    public bool IsWhite { get; init; }

    /// <summary>Whether it was read from the finest waves of a picture that has no calm place.</summary>
    public bool IsUnderTexture { get; init; }

    /// <summary>Whether its strength differs much from one part of the picture to another.</summary>
    public bool Varies { get; init; }

    /// <summary>Of one pixel, on average, where white is 255.</summary>
    public double Variance => Spectrum.Variance * MeanLevel;

    /// <summary>The variance of white noise that is as strong in its broadest blotches.</summary>
    public double CoarsePower => Spectrum[NoiseSpectrum.Coarsest] * MeanLevel;

    public static Grain White(double variance) =>
        new(NoiseSpectrum.White, NoiseMap.Uniform(variance), variance) { IsWhite = true };

    /// <param name="photon">What one photon adds to a sample, where white is 255.</param>
    public static Grain OfPhotons(double photon, double meanBrightness) =>
        new(NoiseSpectrum.White, NoiseMap.Proportional(photon), photon * meanBrightness)
        {
            IsWhite = true,
            Varies = true,
        };

    public Grain Times(double factor) => this with { Spectrum = Spectrum.Times(factor) };
}
