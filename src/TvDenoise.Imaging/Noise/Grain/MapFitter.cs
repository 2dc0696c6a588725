using System.Runtime.CompilerServices;

namespace TvDenoise.Imaging;

/// <summary>
/// What a block says of the variance of the noise at its site, and how much it is believed.
/// </summary>
internal readonly record struct Vote(Site Site, double Variance, double Weight);

/// <summary>
/// Fits a curve over brightness to some votes, and then corrects it cell by cell over the page.
/// </summary>
/// <remarks>By medians, so that a few false votes change nothing, and no value lies outside the votes.</remarks>
internal sealed class MapFitter
{
    private const int MostBins = 12;
    private const int VotesPerBin = 12;
    private const int MostCellsAcross = 16;
    private const int VotesPerCell = 8;
    private const int UsualVotesAround = 12 * VotesPerCell;

    /// <summary>Each cell has this weight of votes for being like the rest of the page.</summary>
    private const double WeightOfSameness = 1.5;

    /// <summary>
    /// The factor on a vote from the next cell, and again on one from another brightness.
    /// </summary>
    private const double WeightOfNeighbor = 0.35;

    private readonly BrightnessBins _bins;
    private readonly int _cellsAcross;
    private readonly double[] _curve;
    private readonly (Vote Vote, int Bin)[][] _byCell;

    private MapFitter(Vote[] votes)
    {
        _bins = new BrightnessBins(votes.Select(vote => vote.Site.Brightness), MostBins, VotesPerBin);
        _cellsAcross = Math.Clamp((int)Math.Sqrt(votes.Length / VotesPerCell), 1, MostCellsAcross);
        ILookup<int, Vote> byBin = votes.ToLookup(vote => _bins.Of(vote.Site));
        _curve = [.. Enumerable.Range(0, _bins.Count).Select(bin => Median([.. byBin[bin]]))];
        var byCell = votes.ToLookup(vote => CellOf(vote.Site, _cellsAcross), vote => (vote, _bins.Of(vote.Site)));
        _byCell = [.. Enumerable.Range(0, _cellsAcross * _cellsAcross).Select(cell => byCell[cell].ToArray())];
    }

    public static NoiseMap Fit(Vote[] votes, Workers workers)
    {
        var fitter = new MapFitter(votes);
        BrightnessBins bins = fitter._bins;
        int across = fitter._cellsAcross;
        var table = new float[across * across][];
        workers.For(table.Length, cell => table[cell] = fitter.FitCell(cell));
        return new NoiseMap(site => table[CellOf(site, across)][bins.Of(site)]);
    }

    [MethodImpl(Jit.Hot)]
    private static double Median(List<Vote> votes)
    {
        var variances = new double[votes.Count];
        var weights = new double[votes.Count];
        for (int index = 0; index < votes.Count; index++)
        {
            variances[index] = votes[index].Variance;
            weights[index] = votes[index].Weight;
        }

        return Statistics.WeightedMedian(variances, weights);
    }

    private static int CellOf(Site site, int cellsAcross)
    {
        int column = Math.Min((int)(site.X * cellsAcross), cellsAcross - 1);
        int row = Math.Min((int)(site.Y * cellsAcross), cellsAcross - 1);
        return (row * cellsAcross) + column;
    }

    /// <returns>A variance for each bin. One that has no block in the cell follows the nearest that has.</returns>
    private float[] FitCell(int cell)
    {
        int[] present = [.. _byCell[cell].Select(entry => entry.Bin).Distinct()];
        double[] fitted = Array.ConvertAll(present, bin => Median(VotesAround(cell, bin)));
        var variances = new float[_bins.Count];
        for (int bin = 0; bin < variances.Length; bin++)
        {
            int nearest = 0;
            for (int other = 1; other < present.Length; other++)
                nearest = Math.Abs(present[other] - bin) < Math.Abs(present[nearest] - bin) ? other : nearest;
            variances[bin] = (float)(present.Length == 0 ? _curve[bin] : Carry(fitted[nearest], present[nearest], bin));
        }

        return variances;
    }

    [MethodImpl(Jit.Hot)]
    private List<Vote> VotesAround(int cell, int bin)
    {
        int column = cell % _cellsAcross;
        int row = cell / _cellsAcross;
        var votes = new List<Vote>(UsualVotesAround) { new(default, _curve[bin], WeightOfSameness) };
        for (int y = Math.Max(row - 1, 0); y <= Math.Min(row + 1, _cellsAcross - 1); y++)
        {
            for (int x = Math.Max(column - 1, 0); x <= Math.Min(column + 1, _cellsAcross - 1); x++)
            {
                double nearness = x == column && y == row ? 1 : WeightOfNeighbor;
                foreach (var (vote, ownBin) in _byCell[(y * _cellsAcross) + x])
                {
                    double weight = vote.Weight * nearness * (ownBin == bin ? 1 : WeightOfNeighbor);
                    votes.Add(new Vote(vote.Site, Carry(vote.Variance, ownBin, bin), weight));
                }
            }
        }

        return votes;
    }

    /// <summary>A variance moved along the curve to another brightness, but not past the curve.</summary>
    [MethodImpl(Jit.Inline)]
    private double Carry(double variance, int from, int to)
    {
        if (from == to)
            return variance;
        double moved = _curve[from] > 0 ? variance * _curve[to] / _curve[from] : _curve[to];
        return Math.Clamp(moved, Math.Min(variance, _curve[to]), Math.Max(variance, _curve[to]));
    }
}
