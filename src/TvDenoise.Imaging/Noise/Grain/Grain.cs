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

    /// <summary>Whether its strength differs much from one part of the picture to another.</summary>
    public bool Varies { get; init; }

    /// <summary>The law of its map, if it is photon noise.</summary>
    public PhotonLaw? Photons { get; init; }

    /// <summary>For photon noise: see <see cref="PhotonLaw.LitLight"/>.</summary>
    public double LitLight { get; init; }

    /// <summary>Of one pixel, on average, where white is 255.</summary>
    public double Variance => Spectrum.Variance * MeanLevel;

    /// <summary>The variance of white noise that is as strong in its broadest blotches.</summary>
    public double CoarsePower => Spectrum[NoiseSpectrum.Coarsest] * (Photons?.VarianceAt(LitLight) ?? MeanLevel);

    public static Grain White(double variance) =>
        new(NoiseSpectrum.White, NoiseMap.Uniform(variance), variance) { IsWhite = true };

    public static Grain OfPhotons(PhotonLaw law, NoiseSpectrum spectrum, BlockSample sample, ColorAxis axis)
    {
        double[] lights = [.. sample.Sites.Select(site => site.LightAlong(axis))];
        var map = new NoiseMap(site => law.VarianceAt(site.LightAlong(axis)));
        return new Grain(spectrum, map, lights.Length == 0 ? 0 : lights.Average(law.VarianceAt))
        {
            IsWhite = true,
            Photons = law,
            LitLight = law.LitLight(lights),
        };
    }

    /// <summary>Along an axis, from the independent grains of red, green and blue.</summary>
    public static Grain Mix(Grain[] colors, ColorAxis axis)
    {
        double[] shares =
        [
            .. colors.Select((grain, color) =>
                grain.Spectrum.Variance * Statistics.Square(axis.WeightOf(color)) / axis.SquaredLength),
        ];
        double Sum(Func<Grain, double> level) =>
            (shares[0] * level(colors[0])) + (shares[1] * level(colors[1])) + (shares[2] * level(colors[2]));
        var map = new NoiseMap(site => Sum(grain => grain.Map.At(site)));
        return new Grain(NoiseSpectrum.White, map, Sum(grain => grain.MeanLevel)) { IsWhite = true };
    }

    public Grain Times(double factor) => this with { Spectrum = Spectrum.Times(factor) };
}
