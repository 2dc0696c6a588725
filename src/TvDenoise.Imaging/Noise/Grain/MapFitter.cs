using System.Runtime.CompilerServices;

namespace TvDenoise.Imaging;

/// <summary>
/// What a block says of the variance of the noise at its site, and how much it is believed.
/// </summary>
internal sealed record Vote(Site Site, double Variance, double Weight);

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

    /// <summary>Each cell has this weight of votes for being like the rest of the page.</summary>
    private const double WeightOfSameness = 1.5;

    /// <summary>
    /// The factor on a vote from the next cell, and again on one from another brightness.
    /// </summary>
    private const double WeightOfNeighbor = 0.35;

    private readonly BrightnessBins _bins;
    private readonly int _cellsAcross;
    private readonly double[] _curve;
    private readonly List<BinnedVote>[] _byCell;

    [MethodImpl(Jit.Hot)]
    private MapFitter(Vote[] votes)
    {
        _bins = new BrightnessBins(votes.Select(vote => vote.Site.Brightness), MostBins, VotesPerBin);
        _cellsAcross = Math.Clamp((int)Math.Sqrt(votes.Length / VotesPerCell), 1, MostCellsAcross);
        _byCell = [.. Enumerable.Range(0, _cellsAcross * _cellsAcross).Select(_ => new List<BinnedVote>())];
        Ballot[] byBin = [.. Enumerable.Range(0, _bins.Count).Select(_ => new Ballot())];
        foreach (Vote vote in votes)
        {
            int bin = _bins.Of(vote.Site);
            byBin[bin].Add(vote.Variance, vote.Weight);
            _byCell[CellOf(vote.Site, _cellsAcross)].Add(new BinnedVote(bin, vote.Variance, vote.Weight));
        }

        _curve = Array.ConvertAll(byBin, ballot => ballot.TakeMedian());
    }

    public static NoiseMap Fit(Vote[] votes, Workers workers)
    {
        var fitter = new MapFitter(votes);
        int across = fitter._cellsAcross;
        var table = new float[across * across][];
        var ballots = new Ballot?[workers.Count];
        workers.For(table.Length, (cell, slot) =>
            table[cell] = fitter.FitCell(cell, ballots[slot] ??= new Ballot()));
        return MapOf(table, across, fitter._bins);
    }

    /// <summary>Apart, so that the map, which is kept for every page of a file, does not keep the votes.</summary>
    private static NoiseMap MapOf(float[][] table, int across, BrightnessBins bins) =>
        new(site => table[CellOf(site, across)][bins.Of(site)]);

    private static int CellOf(Site site, int cellsAcross)
    {
        int column = Math.Min((int)(site.X * cellsAcross), cellsAcross - 1);
        int row = Math.Min((int)(site.Y * cellsAcross), cellsAcross - 1);
        return (row * cellsAcross) + column;
    }

    /// <returns>A variance for each bin. One that has no block in the cell follows the nearest that has.</returns>
    [MethodImpl(Jit.Hot)]
    private float[] FitCell(int cell, Ballot ballot)
    {
        Span<int> present = stackalloc int[_bins.Count];
        Span<double> fitted = stackalloc double[_bins.Count];
        int count = 0;
        foreach (BinnedVote vote in _byCell[cell])
        {
            if (present.Slice(0, count).IndexOf(vote.Bin) >= 0)
                continue;
            present[count] = vote.Bin;
            fitted[count++] = MedianAround(cell, vote.Bin, ballot);
        }

        var variances = new float[_bins.Count];
        for (int bin = 0; bin < variances.Length; bin++)
        {
            int nearest = 0;
            for (int other = 1; other < count; other++)
                nearest = Math.Abs(present[other] - bin) < Math.Abs(present[nearest] - bin) ? other : nearest;
            variances[bin] = (float)(count == 0 ? _curve[bin] : Carry(fitted[nearest], present[nearest], bin));
        }

        return variances;
    }

    [MethodImpl(Jit.Hot)]
    private double MedianAround(int cell, int bin, Ballot ballot)
    {
        int column = cell % _cellsAcross;
        int row = cell / _cellsAcross;
        ballot.Add(_curve[bin], WeightOfSameness);
        for (int y = Math.Max(row - 1, 0); y <= Math.Min(row + 1, _cellsAcross - 1); y++)
        {
            for (int x = Math.Max(column - 1, 0); x <= Math.Min(column + 1, _cellsAcross - 1); x++)
            {
                double nearness = x == column && y == row ? 1 : WeightOfNeighbor;
                foreach (BinnedVote vote in _byCell[(y * _cellsAcross) + x])
                {
                    double weight = vote.Weight * nearness * (vote.Bin == bin ? 1 : WeightOfNeighbor);
                    ballot.Add(Carry(vote.Variance, vote.Bin, bin), weight);
                }
            }
        }

        return ballot.TakeMedian();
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

    private sealed record BinnedVote(int Bin, double Variance, double Weight);

    /// <summary>Collects votes for one median after another, in the same memory.</summary>
    private sealed class Ballot
    {
        private const int FirstCapacity = 128;

        private double[] _variances = new double[FirstCapacity];
        private double[] _weights = new double[FirstCapacity];
        private int _count;

        [MethodImpl(Jit.Inline)]
        public void Add(double variance, double weight)
        {
            if (_count == _weights.Length)
            {
                Array.Resize(ref _variances, 2 * _count);
                Array.Resize(ref _weights, 2 * _count);
            }

            _variances[_count] = variance;
            _weights[_count++] = weight;
        }

        public double TakeMedian()
        {
            double median = Statistics.WeightedMedian(_variances.AsSpan(0, _count), _weights.AsSpan(0, _count));
            _count = 0;
            return median;
        }
    }
}
