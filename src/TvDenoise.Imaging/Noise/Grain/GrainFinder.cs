using static TvDenoise.Imaging.NoiseSpectrum;
using static TvDenoise.Imaging.Statistics;

namespace TvDenoise.Imaging;

/// <summary>
/// Finds the noise along one colour axis, from the blocks that give evidence of it. See
/// docs/choosing.md.
/// </summary>
internal sealed class GrainFinder
{
    /// <summary>
    /// Rounding alone gives a variance of 1/12 of a level squared. A block with under twice that is
    /// flat.
    /// </summary>
    private const double FlatVariance = 1.0 / 6;

    /// <summary>
    /// How far a block of white noise may exceed its finest band by chance: in the next two, and
    /// the coarse one.
    /// </summary>
    private const double MostMiddleToFinest = 1.5;
    private const double MostCoarseToFinest = 3;

    /// <summary>The noise is white if this share of the blocks that are not flat are.</summary>
    private const double LeastWhiteShare = 0.1;

    /// <summary>Other noise is read from this share of those blocks, the calmest.</summary>
    private const double CalmShare = 0.15;

    private const int FewestVoters = 4;
    private const double LoudQuantile = 0.9;

    /// <summary>Noise in a smaller share of the picture is the fringe of print or of a drawing.</summary>
    private const double LeastNoisyShare = 0.05;

    /// <summary>With more blue blocks than this for each white one, the grain is dithering.</summary>
    private const double MostBlueToWhite = 0.5;

    private const int CeilingBins = 6;
    private const int BlocksPerCeiling = 60;

    /// <summary>
    /// From the finest band to the next, the power of a texture grows at least this much.
    /// </summary>
    private const double GrowthOfTexture = 2.5;

    /// <summary>
    /// Correlated noise looks like texture, so it is believed up to this many times its power in
    /// calm blocks.
    /// </summary>
    private const double MostAboveCalm = 3;

    /// <summary>
    /// Grain under this many shades need not look random: compression leaves little of it, and it
    /// can do no harm.
    /// </summary>
    private const double FaintShades = 4;

    /// <summary>
    /// From the coarse band to the coarsest, the power of a camera's noise grows by this much, and
    /// a picture's by this.
    /// </summary>
    private const double GrowthOfNoise = 1.3;
    private const double GrowthOfPicture = 4;

    /// <summary>
    /// With this many shades of picture in the calmest blocks, their noise is half believed.
    /// </summary>
    private const double TextureShades = 6;

    /// <summary>
    /// The weight of a block that shows no noise of its own, and is taken to be like the others.
    /// </summary>
    private const double WeightOfGuess = 0.15;

    /// <summary>
    /// Noise varies if the variance in its loudest parts is this many times that in its quietest.
    /// </summary>
    private const double VaryingRatio = 2.5;

    private readonly BlockSpectrum[] _blocks;
    private readonly BlockSpectrum[] _lively;
    private readonly double _flat;
    private readonly double _shade;

    private GrainFinder(BlockSample sample, ColorAxis axis)
    {
        _blocks = sample.Spectra(axis);
        _flat = FlatVariance * Square(sample.Level);
        _lively = Array.FindAll(_blocks, block => !IsFlat(block));

        // A shade of grey is a step in all three colours.
        _shade = sample.Shade * axis.Length;
    }

    public static Grain Find(BlockSample sample, ColorAxis axis)
    {
        var finder = new GrainFinder(sample, axis);
        int white = finder._lively.Count(IsWhiteNoise);
        int blue = finder._lively.Count(block => block.IsBlue);
        if (blue > Math.Max(white, LeastWhiteShare * finder._lively.Length) * MostBlueToWhite)
            return Grain.None;
        if (white >= Math.Max(FewestVoters, LeastWhiteShare * finder._lively.Length))
            return finder.Fit(White, IsWhiteNoise, block => block[Finest]);
        return finder.FindInCalmBlocks();
    }

    private static bool IsWhiteNoise(BlockSpectrum block) => block.LooksRandom
        && block.Mean(Fine, Middle) <= MostMiddleToFinest * block[Finest]
        && block[Coarse] <= MostCoarseToFinest * block[Finest];

    /// <summary>What is left of the finest band when a texture's fall towards it is carried on.</summary>
    private static double WhiteFloor(NoiseSpectrum measured) =>
        measured[Finest] - (Math.Max(0, measured[Fine] - measured[Finest]) / (GrowthOfTexture - 1));

    private bool IsFlat(BlockSpectrum block) => block.Variance <= _flat;

    private bool MayBeNoise(BlockSpectrum block) =>
        block.LooksRandom || block.Variance <= Square(FaintShades * _shade);

    private Grain FindInCalmBlocks()
    {
        if (CalmSpectrum(_lively) is not { } measured)
            return Grain.None;
        NoiseSpectrum noise = WithoutPicture(measured);
        double floor = WhiteFloor(measured);
        if (floor >= noise.Variance / 2)
            return Fit(White, MayBeNoise, block => Math.Min(floor, block[Finest]));

        // Shadows may be far noisier than the calmest blocks, so each brightness has its own ceiling.
        var bins = new BrightnessBins(_lively.Select(block => block.Site), CeilingBins, BlocksPerCeiling);
        double[] ceilings = [.. Enumerable.Range(0, bins.Count).Select(bin =>
        {
            NoiseSpectrum? calm = CalmSpectrum(Array.FindAll(_lively, block => bins.Of(block.Site) == bin));
            double level = calm is null ? 1 : WithoutPicture(calm).Variance / measured.Variance;
            return MostAboveCalm * Math.Max(1, level);
        })];
        double LevelOf(BlockSpectrum block) => block.Mean(Finest, Coarse) / measured.Mean(Finest, Coarse);
        bool IsUnderCeiling(BlockSpectrum block) => LevelOf(block) <= ceilings[bins.Of(block.Site)];
        return Fit(noise, block => MayBeNoise(block) && IsUnderCeiling(block), LevelOf);
    }

    /// <returns>Null unless most of the calmest blocks may be noise.</returns>
    private NoiseSpectrum? CalmSpectrum(BlockSpectrum[] blocks)
    {
        int count = Math.Max(2 * FewestVoters, (int)(CalmShare * blocks.Length));
        BlockSpectrum[] calm = [.. blocks.OrderBy(block => block.Variance).Take(count).Where(MayBeNoise)];
        return calm.Length < count / 2 ? null : Of(band => calm.Average(block => block[band]));
    }

    /// <summary>
    /// Noise levels off towards the coarse bands, and a picture goes on growing. What grows is
    /// taken out.
    /// </summary>
    private NoiseSpectrum WithoutPicture(NoiseSpectrum measured)
    {
        double growth = Math.Max(0, measured[Coarsest] - (GrowthOfNoise * measured[Coarse]));
        double picture = growth / (GrowthOfPicture - GrowthOfNoise);
        double trust = 1 / (1 + Square(picture / Square(TextureShades * _shade)));
        var noise = new double[Bands];
        for (int band = Finest; band <= Coarsest; band++)
        {
            double left = measured[band] - (picture * Math.Pow(GrowthOfPicture, band - Coarse));
            noise[band] = Math.Max(trust * left, band == Finest ? 0 : noise[band - 1]);
        }

        return new NoiseSpectrum(noise);
    }

    private Grain Fit(
        NoiseSpectrum spectrum, Func<BlockSpectrum, bool> showsNoise, Func<BlockSpectrum, double> levelOf)
    {
        bool IsVoter(BlockSpectrum block) => IsFlat(block) || showsNoise(block);
        double LevelOf(BlockSpectrum block) => IsFlat(block) ? 0 : levelOf(block);

        // A block that shows no noise of its own is taken to have the usual, as far as it has the power.
        // It may have as much as the loudest voters if its finest band bears that out.
        double[] voted = [.. _blocks.Where(IsVoter).Select(block => LevelOf(block) / block.UnclippedShare)];
        double usual = Median(voted);
        double loud = spectrum == White ? Quantile(voted, LoudQuantile) : usual;
        double Guess(BlockSpectrum block)
        {
            double borneOut = block.LooksRandom ? Math.Min(WhiteFloor(block.Spectrum), loud) : 0;
            return Math.Min(LevelOf(block), Math.Max(usual, borneOut));
        }

        Vote[] votes = Array.ConvertAll(_blocks, block => IsVoter(block)
            ? new Vote(block.Site, LevelOf(block), 1)
            : new Vote(block.Site, Guess(block), WeightOfGuess));
        var map = NoiseMap.Fit(votes);
        BlockSpectrum[] noisy = Array.FindAll(_blocks, block => map.At(block.Site) > 0);
        if (noisy.Length <= LeastNoisyShare * _blocks.Length)
            return Grain.None;
        double[] levels = Array.ConvertAll(noisy, block => map.At(block.Site) / block.UnclippedShare);
        return new Grain(spectrum, map, levels.Average())
        {
            IsWhite = spectrum == White,
            Varies = Quantile(levels, 0.95) > VaryingRatio * Quantile(levels, 0.05),
        };
    }
}
