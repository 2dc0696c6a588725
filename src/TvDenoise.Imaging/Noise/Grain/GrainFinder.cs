using static TvDenoise.Imaging.NoiseSpectrum;
using static TvDenoise.Imaging.Statistics;

namespace TvDenoise.Imaging;

/// <summary>
/// Decides what noise there is along one colour axis, and which blocks are evidence of it.
/// </summary>
internal sealed class GrainFinder
{
    // How far a block of white noise may exceed its finest band by chance.
    private const double MostMiddleToFinest = 1.5;
    private const double MostCoarseToFinest = 3;

    /// <summary>
    /// Noise is fully believed when this share of the blocks that are not flat show it. Half will
    /// do for white noise.
    /// </summary>
    private const double AmpleShare = 0.2;

    private const int FewestVoters = 4;

    /// <summary>With more blue blocks than this for each white one, the grain is dithering.</summary>
    private const double MostBlueToWhite = 0.5;

    /// <summary>Noise that is not white is read from this share of the blocks, the calmest.</summary>
    private const double CalmShare = 0.15;

    // It looks like texture, so it is believed only up to a few times its power in the calm blocks of
    // the same brightness. Those may be far noisier than the calmest of all, as shadows are.
    private const double MostAboveCalm = 3;
    private const double MostAboveCalmest = 10;
    private const int CeilingBins = 6;
    private const int BlocksPerCeiling = 60;

    /// <summary>
    /// Fainter grain can do no harm, and need not look random, since compression leaves little of
    /// it.
    /// </summary>
    private const double FaintShades = 4;

    private readonly ColorAxis _axis;
    private readonly BlockSpectrum[] _blocks;
    private readonly BlockSpectrum[] _lively;
    private readonly double _shade;
    private readonly Workers _workers;

    private GrainFinder(BlockSample sample, ColorAxis axis)
    {
        _axis = axis;
        _workers = sample.Workers;
        _blocks = sample.Spectra(axis);
        _lively = Array.FindAll(_blocks, block => !block.IsFlat);

        // A shade of grey is a step in all three colours.
        _shade = sample.Shade * axis.Length;
    }

    private double AmpleCount => AmpleShare * _lively.Length;

    public static Grain Find(BlockSample sample, ColorAxis axis) => new GrainFinder(sample, axis).Find();

    private static bool IsWhiteNoise(BlockSpectrum block) => block.LooksRandom
        && block.Mean(Fine, Middle) <= MostMiddleToFinest * block[Finest]
        && block[Coarse] <= MostCoarseToFinest * block[Finest];

    private bool IsFaint(BlockSpectrum block) => block.Variance <= Square(FaintShades * _shade);

    private bool MayBeNoise(BlockSpectrum block) => block.LooksRandom || IsFaint(block);

    private Grain Find()
    {
        int white = _lively.Count(IsWhiteNoise);
        int blue = _lively.Count(block => block.IsBlue);
        double enough = Math.Max(FewestVoters, AmpleCount / 2);
        if (blue > MostBlueToWhite * Math.Max(white, enough))
            return Grain.None;
        if (white >= enough)
            return Measure(White, IsWhiteNoise, block => block[Finest]);
        if (Calmest(_lively) is not { } calm)
            return Grain.None;

        double floor = CalmSpectrum.WhiteFloor(calm.Measured);
        NoiseSpectrum correlated = calm.CorrelatedNoise();
        if (floor > correlated.Variance / 2)
            return Measure(White, MayBeNoise, block => Math.Min(floor, block[Finest]));
        return correlated.Variance > 0 ? MeasureCorrelated(correlated, calm.Measured) : Grain.None;
    }

    private Grain MeasureCorrelated(NoiseSpectrum noise, NoiseSpectrum calmest)
    {
        var bins = new BrightnessBins(_lively.Select(block => block.Site.Brightness), CeilingBins, BlocksPerCeiling);
        var ceilings = new double[bins.Count];
        for (int bin = 0; bin < bins.Count; bin++)
        {
            CalmSpectrum? calm = Calmest(Array.FindAll(_lively, block => bins.Of(block.Site) == bin));
            double strength = (calm?.CorrelatedNoise().Variance ?? 0) / calmest.Variance;
            ceilings[bin] = MostAboveCalm * Math.Clamp(strength, 1, MostAboveCalmest);
        }

        double StrengthOf(BlockSpectrum block) => block.Mean(Finest, Coarse) / calmest.Mean(Finest, Coarse);
        bool ShowsNoise(BlockSpectrum block) => MayBeNoise(block) && StrengthOf(block) <= ceilings[bins.Of(block.Site)];
        double belief = Math.Min(1, _lively.Count(ShowsNoise) / AmpleCount);
        return Measure(noise.Times(belief), ShowsNoise, StrengthOf);
    }

    /// <returns>Null unless most of the calmest blocks may be noise.</returns>
    private CalmSpectrum? Calmest(BlockSpectrum[] blocks)
    {
        int count = Math.Max(2 * FewestVoters, (int)(CalmShare * blocks.Length));
        BlockSpectrum[] calm = [.. blocks.OrderBy(block => block.Variance).Take(count).Where(MayBeNoise)];
        return calm.Length < count / 2 ? null : new CalmSpectrum(calm, _shade);
    }

    private Grain Measure(
        NoiseSpectrum spectrum, Func<BlockSpectrum, bool> showsNoise, Func<BlockSpectrum, double> strengthOf)
    {
        BlockSpectrum[] strong = Array.FindAll(_lively, block => showsNoise(block) && !IsFaint(block));
        if (Screen.ShowsIn(new MeanPowers(strong, _axis), Coarse))
            return Grain.None;
        return new Poll(spectrum, showsNoise, strengthOf).Take(_blocks, _workers);
    }
}
