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

    // Coarse noise can be told from the picture only in large blocks.
    private const int SmallSide = 16;
    private const int LargeSide = 32;

    public static TileFilter[] For(Grain grain, ColorAxis axis, bool isCompressed, Func<double> blur)
    {
        NoiseSpectrum noise = grain.Spectrum;
        if (!grain.IsWhite)
            return [axis.IsChroma ? ForBlotches(noise, isCompressed) : ForCoarseGrain(noise, isCompressed)];
        if (axis.IsChroma)
            return [Small(noise, pilotShare: 0)];
        double width = blur();
        if (grain.Photons is not null || Dbg.K("ALL", 0) > 0)
        {
            int side = (int)Dbg.K("SIDE", 16);
            TileFilter[] all = [new GaussianFilter(width * Dbg.K("W", 1)) { PilotShare = (float)Dbg.K("B", .5) },
                new SlidingFilter(side, 4, 4, noise.Times(Dbg.K("N1", 1))) { PilotShare = (float)Dbg.K("P1", 0) },
                Dbg.K("G", 0) == 1 ? new GroupFilter(Dbg.K("N2", 1.2) * noise.Variance) { PilotShare = (float)Dbg.K("P2", .15) } : new SlidingFilter(32, 8, 8, noise.Times(Dbg.K("N2", 1.2))) { PilotShare = (float)Dbg.K("P2", .15) }];
            return Dbg.K("G", 0) > 0 ? all : [all[0], all[1]];
        }

        return
        [
            Small(noise.Times(AgainstTotalVariation), FirstPilotShare),
            new GroupFilter(AgainstFiltered * noise.Variance) { PilotShare = SecondPilotShare },
        ];
    }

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
