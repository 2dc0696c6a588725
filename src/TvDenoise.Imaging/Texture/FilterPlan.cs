namespace TvDenoise.Imaging;

/// <summary>
/// The filters for each kind of noise, in order. The result of one is the pilot of the next.
/// </summary>
internal static class FilterPlan
{
    /// <summary>
    /// Total variation has weakened what it kept, so against it the noise counts for less.
    /// </summary>
    private const double AgainstTotalVariation = 0.6;

    /// <summary>
    /// A filtered pilot has some of the noise in it, so against it the noise counts for more.
    /// </summary>
    private const double AgainstFiltered = 1.2;

    // Correlated noise is measured where the picture is calmest, and is stronger elsewhere.
    private const double BeyondCalmBrightness = 2;
    private const double BeyondCalmColor = 2.5;

    public static TileFilter[] For(Grain grain, ColorAxis axis)
    {
        NoiseSpectrum noise = grain.Spectrum;
        return (grain.IsWhite, axis.IsChroma) switch
        {
            (IsWhite: true, IsChroma: false) =>
            [
                new SlidingFilter(side: 16, stride: 4, noise.Times(AgainstTotalVariation)) { PilotShare = 0.3f },
                new GroupFilter(AgainstFiltered * noise.Variance) { PilotShare = 0.15f },
            ],
            (IsWhite: true, IsChroma: true) => [new SlidingFilter(side: 16, stride: 4, noise)],

            // Coarse noise can be told from the picture only in large blocks.
            (IsWhite: false, IsChroma: false) =>
                [new SlidingFilter(side: 32, stride: 8, noise.Times(BeyondCalmBrightness)) { PilotShare = 0.25f }],
            (IsWhite: false, IsChroma: true) =>
                [new SlidingFilter(side: 32, stride: 8, noise.Times(BeyondCalmColor))],
        };
    }
}
