namespace TvDenoise.Imaging;

/// <summary>The filters for each kind of noise, in order. The result of one is the pilot of the next.</summary>
internal static class FilterPlan
{
    /// <summary>Total variation has weakened what it kept, so against it the noise counts for less.</summary>
    private const double AgainstTotalVariation = 0.6;

    /// <summary>A filtered pilot has some of the noise in it, so against it the noise counts for more.</summary>
    private const double AgainstFiltered = 1.2;

    // Correlated noise is measured where the picture is calmest, and is stronger elsewhere.
    private const double BeyondCalmBrightness = 2;
    private const double BeyondCalmColor = 2.5;

    // What stays of the pilot. JPEG's blocks of colour would come back as texture, so there it is most.
    private const float FirstPilotShare = 0.3f;
    private const float SecondPilotShare = 0.15f;
    private const float CorrelatedPilotShare = 0.25f;
    private const float CompressedColorPilotShare = 0.5f;

    public static TileFilter[] For(Grain grain, ColorAxis axis, bool isCompressed)
    {
        NoiseSpectrum noise = grain.Spectrum;
        if (!grain.IsWhite && axis.IsChroma)
            return [Large(noise.Times(BeyondCalmColor), isCompressed ? CompressedColorPilotShare : 0)];
        if (!grain.IsWhite)
            return [Large(noise.Times(BeyondCalmBrightness), CorrelatedPilotShare)];
        if (axis.IsChroma)
            return [Small(noise, pilotShare: 0)];
        return
        [
            Small(noise.Times(AgainstTotalVariation), FirstPilotShare),
            new GroupFilter(AgainstFiltered * noise.Variance) { PilotShare = SecondPilotShare },
        ];
    }

    private static SlidingFilter Small(NoiseSpectrum noise, float pilotShare) =>
        new(side: 16, stride: 4, noise) { PilotShare = pilotShare };

    /// <summary>Coarse noise can be told from the picture only in large blocks.</summary>
    private static SlidingFilter Large(NoiseSpectrum noise, float pilotShare) =>
        new(side: 32, stride: 8, noise) { PilotShare = pilotShare };
}
