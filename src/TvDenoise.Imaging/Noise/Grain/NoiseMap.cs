namespace TvDenoise.Imaging;

/// <summary>
/// What a block says of the variance of the noise at its site, and how much it is believed.
/// </summary>
internal readonly record struct Vote(Site Site, double Variance, double Weight);

/// <summary>How the variance of noise changes with brightness and place.</summary>
internal sealed class NoiseMap
{
    private const int MostBins = 12;
    private const int MostCellsAcross = 16;

    /// <summary>
    /// A bin of brightness rests on at least this many votes, and a cell of the page on about this
    /// many.
    /// </summary>
    private const int VotesPerBin = 12;
    private const int VotesPerCell = 8;

    /// <summary>
    /// Each cell has this weight of votes for being like the rest of the page at the same
    /// brightness.
    /// </summary>
    private const double WeightOfSameness = 1.5;

    private readonly Func<Site, double> _variance;

    private NoiseMap(Func<Site, double> variance) => _variance = variance;

    public static NoiseMap Uniform(double variance) => new(_ => variance);

    /// <summary>Photon noise, whose variance is the brightness times the value of one photon.</summary>
    public static NoiseMap Proportional(double photon) => new(site => photon * site.Brightness);

    /// <summary>
    /// Medians throughout, so that a few false votes change nothing, and no value lies outside the
    /// votes.
    /// </summary>
    public static NoiseMap Fit(Vote[] votes)
    {
        var bins = new BrightnessBins(votes.Select(vote => vote.Site), MostBins, VotesPerBin);
        ILookup<int, Vote> byBin = votes.ToLookup(vote => bins.Of(vote.Site));
        float[] curve = [.. Enumerable.Range(0, bins.Count).Select(bin => Median([.. byBin[bin]]))];

        int cellsAcross = Math.Clamp((int)Math.Sqrt(votes.Length / VotesPerCell), 1, MostCellsAcross);
        int IndexOf(Site site) => (CellOf(site, cellsAcross) * bins.Count) + bins.Of(site);
        float[] table = [.. Enumerable.Repeat(curve, cellsAcross * cellsAcross).SelectMany(copy => copy)];
        foreach (IGrouping<int, Vote> near in votes.GroupBy(vote => IndexOf(vote.Site)))
            table[near.Key] = Median([.. near, new Vote(default, table[near.Key], WeightOfSameness)]);
        return new(site => table[IndexOf(site)]);
    }

    public double At(Site site) => _variance(site);

    private static float Median(Vote[] votes) => (float)Statistics.WeightedMedian(
        Array.ConvertAll(votes, vote => vote.Variance),
        Array.ConvertAll(votes, vote => vote.Weight));

    private static int CellOf(Site site, int cellsAcross)
    {
        int column = Math.Min((int)(site.X * cellsAcross), cellsAcross - 1);
        int row = Math.Min((int)(site.Y * cellsAcross), cellsAcross - 1);
        return (row * cellsAcross) + column;
    }
}
