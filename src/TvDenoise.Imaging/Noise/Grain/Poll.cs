using static TvDenoise.Imaging.Statistics;

namespace TvDenoise.Imaging;

/// <summary>Turns the blocks that show noise of a spectrum into a map of its strength.</summary>
/// <param name="showsNoise">Whether a block that is not flat may vote.</param>
/// <param name="strengthOf">How many times the spectrum a block holds.</param>
internal sealed class Poll(
    NoiseSpectrum spectrum, Func<BlockSpectrum, bool> showsNoise, Func<BlockSpectrum, double> strengthOf)
{
    /// <summary>The weight of a block that has no vote, and whose noise is guessed.</summary>
    private const double WeightOfGuess = 0.15;

    /// <summary>Noise in a smaller share of the picture is the fringe of print or of a drawing.</summary>
    private const double LeastNoisyShare = 0.05;

    /// <summary>The share of the blocks that count as the quietest, and as the loudest.</summary>
    private const double Tail = 0.05;

    /// <summary>
    /// Noise varies if the loudest blocks have this many times the variance of the quietest.
    /// </summary>
    private const double VaryingRatio = 2.5;

    /// <summary>The finest band of one block does not exceed the usual by this much by chance.</summary>
    private const double BeyondChance = 1.4;

    private bool IsWhite => spectrum == NoiseSpectrum.White;

    public Grain Take(BlockSpectrum[] blocks, Workers workers)
    {
        NoiseMap map = MapFitter.Fit(Votes(blocks), workers);
        double[] levels =
        [
            .. from block in blocks
               let level = map.At(block.Site)
               where level > 0
               select level / block.UnclippedShare,
        ];
        if (levels.Length <= LeastNoisyShare * blocks.Length)
            return Grain.None;
        return new Grain(spectrum, map, levels.Average())
        {
            IsWhite = IsWhite,
            Varies = Quantile(levels, 1 - Tail) > VaryingRatio * Quantile(levels, Tail),
        };
    }

    /// <summary>A flat block votes for no noise.</summary>
    private bool IsVoter(BlockSpectrum block) => block.IsFlat || showsNoise(block);

    private double LevelOf(BlockSpectrum block) => block.IsFlat ? 0 : strengthOf(block);

    private Vote[] Votes(BlockSpectrum[] blocks)
    {
        double[] voted = [.. blocks.Where(IsVoter).Select(block => LevelOf(block) / block.UnclippedShare)];
        double usual = Median(voted);
        double loudest = IsWhite ? Quantile(voted, 1 - Tail) : usual;
        return Array.ConvertAll(blocks, block => IsVoter(block)
            ? new Vote(block.Site, LevelOf(block), 1)
            : new Vote(block.Site, Guess(block, usual, loudest), WeightOfGuess));
    }

    /// <summary>
    /// The usual noise, as far as the block has the power; or far more, if its finest band bears that
    /// out.
    /// </summary>
    private double Guess(BlockSpectrum block, double usual, double loudest)
    {
        double borneOut = Math.Min(CalmSpectrum.WhiteFloor(block.Spectrum), loudest);
        return Math.Min(LevelOf(block), borneOut > BeyondChance * usual ? borneOut : usual);
    }
}
