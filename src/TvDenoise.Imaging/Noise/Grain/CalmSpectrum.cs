using static TvDenoise.Imaging.NoiseSpectrum;
using static TvDenoise.Imaging.Statistics;

namespace TvDenoise.Imaging;

/// <summary>The mean spectrum of some calm blocks, and what of it is noise.</summary>
/// <param name="shade">One shade of grey along the blocks' axis.</param>
internal sealed class CalmSpectrum(BlockSpectrum[] blocks, double shade)
{
    // From the coarse band to the coarsest, a camera's noise levels off and a picture goes on growing.
    private const double GrowthOfNoise = 1.3;
    private const double GrowthOfPicture = 4;

    /// <summary>
    /// From the finest band to the next, the power of a texture grows at least this much.
    /// </summary>
    private const double GrowthOfTexture = 2.5;

    /// <summary>
    /// With this many shades of picture in the calm blocks, their noise is half believed.
    /// </summary>
    private const double TextureShades = 6;

    /// <summary>Coarse grain of more shades than this is gravel, not noise.</summary>
    private const double MostShades = 18;

    /// <summary>Blurred dithering has less than this in the coarse bands beside the middle ones.</summary>
    private const double LeastCoarseToMiddle = 0.75;

    public NoiseSpectrum Measured { get; } = Of(band => blocks.Average(block => block[band]));

    /// <summary>
    /// The white noise under a texture: the finest band, less the texture's fall carried on to it.
    /// </summary>
    public static double WhiteFloor(NoiseSpectrum spectrum) =>
        spectrum[Finest] - (Math.Max(0, spectrum[Fine] - spectrum[Finest]) / (GrowthOfTexture - 1));

    /// <summary>
    /// What levels off towards the coarse bands. What grows is taken out, and lowers the trust.
    /// </summary>
    public NoiseSpectrum CorrelatedNoise()
    {
        bool isDithering = Measured.Mean(Coarse, Coarsest) < LeastCoarseToMiddle * Measured.Mean(Fine, Middle);
        if (isDithering || Measured.Variance > Square(MostShades * shade))
            return Of(_ => 0);

        double growth = Math.Max(0, Measured[Coarsest] - (GrowthOfNoise * Measured[Coarse]));
        double picture = growth / (GrowthOfPicture - GrowthOfNoise);
        double trust = 1 / (1 + Square(picture / Square(TextureShades * shade)));
        var noise = new double[Bands];
        double finer = 0;
        for (int band = Finest; band <= Coarsest; band++)
        {
            double left = Measured[band] - (picture * Math.Pow(GrowthOfPicture, band - Coarse));
            noise[band] = Math.Max(trust * left, finer);
            finer = noise[band];
        }

        return new NoiseSpectrum(noise);
    }
}
