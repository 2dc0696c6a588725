namespace TvDenoise.Imaging;

/// <summary>The filters for each kind of noise, in order. The result of one is the pilot of the next.</summary>
internal static class FilterPlan
{
    /// <summary>Total variation has weakened what it kept, so against it the noise counts for less.</summary>
    private const double AgainstTotalVariation = 0.6;

    /// <summary>A filtered pilot has some of the noise in it, so against it the noise counts for more.</summary>
    private const double AgainstFiltered = 1.2;

    /// <summary>Against the mean of total variation and a blur.</summary>
    private const double AgainstBlend = 0.85;

    /// <summary>From a blur this wide on, shapes are broader than the blocks of a group.</summary>
    private const double WidthOfBroadShapes = 1.8;

    // Correlated noise is measured where the picture is calmest, and is stronger elsewhere.
    private const double BeyondCalmBrightness = 2;
    private const double BeyondCalmColor = 2.5;

    // What stays of the pilot. JPEG's blocks of colour would come back as texture, so there it is most.
    private const float FirstPilotShare = 0.3f;
    private const float BlurPilotShare = 0.5f;
    private const float BlendPilotShare = 0.1f;
    private const float SecondPilotShare = 0.15f;
    private const float CorrelatedPilotShare = 0.25f;
    private const float CompressedColorPilotShare = 0.5f;

    // Coarse noise can be told from the picture only in large blocks.
    private const int SmallSide = 16;
    private const int LargeSide = 32;

    /// <param name="bestBlur">The width of the best Gaussian blur. It is asked only when it matters.</param>
    public static TileFilter[] For(Grain grain, ColorAxis axis, bool isCompressed, Func<double> bestBlur)
    {
        NoiseSpectrum noise = grain.Spectrum;
        if (!grain.IsWhite)
            return [axis.IsChroma ? ForBlotches(noise, isCompressed) : ForCoarseGrain(noise, isCompressed)];
        if (axis.IsChroma)
            return [Small(noise, pilotShare: 0)];
        if (grain.Photons is not null)
            return ThroughLens(noise, bestBlur());
        return [Small(noise.Times(AgainstTotalVariation), FirstPilotShare), InGroups(noise)];
    }

    /// <summary>
    /// A picture that still has its photon noise has not been sharpened, and is as smooth as its lens made it.
    /// Total variation makes terraces of that, so a blur joins it in the first pilot.
    /// </summary>
    private static TileFilter[] ThroughLens(NoiseSpectrum noise, double blur) =>
    [
        new GaussianFilter(blur) { PilotShare = BlurPilotShare },
        Small(noise.Times(AgainstBlend), BlendPilotShare),
        blur < WidthOfBroadShapes ? InGroups(noise) : Large(noise),
    ];

    private static GroupFilter InGroups(NoiseSpectrum noise) =>
        new(AgainstFiltered * noise.Variance) { PilotShare = SecondPilotShare };

    private static SlidingFilter Large(NoiseSpectrum noise) =>
        new(LargeSide, LargeSide / 4, LargeSide / 4, noise.Times(AgainstFiltered)) { PilotShare = SecondPilotShare };

    private static SlidingFilter Small(NoiseSpectrum noise, float pilotShare) =>
        new(SmallSide, SmallSide / 4, SmallSide / 4, noise) { PilotShare = pilotShare };

    private static SlidingFilter ForCoarseGrain(NoiseSpectrum noise, bool isCompressed) =>
        new(LargeSide, Stride(isCompressed), LargeSide / 4, noise.Times(BeyondCalmBrightness))
        {
            PilotShare = CorrelatedPilotShare,
        };

    private static SlidingFilter ForBlotches(NoiseSpectrum noise, bool isCompressed) =>
        new(LargeSide, Stride(isCompressed), Stride(isCompressed), noise.Times(BeyondCalmColor))
        {
            PilotShare = isCompressed ? CompressedColorPilotShare : 0,
        };

    /// <summary>A JPEG has little fine detail left for closer blocks to find, and they cost time.</summary>
    private static int Stride(bool isCompressed) => isCompressed ? LargeSide / 2 : LargeSide / 4;
}
