using System.Runtime.CompilerServices;

namespace TvDenoise.Imaging;

/// <summary>Counts calm and lone samples in each cell of a grid over some pages.</summary>
internal sealed class ImpulseCensus
{
    public const int CellsAcross = 16;

    /// <summary>Every matrix of ordered dithering shares a factor with this.</summary>
    public const int Period = 12;

    /// <summary>Enough to find one hot pixel in 100,000. Of larger pictures, some rows are read.</summary>
    private const double MostSamples = 1.5e6;

    /// <summary>A prime, so that it keeps step with no pattern.</summary>
    private const int ControlSpacing = 211;

    /// <summary>A star's shoulder is higher than this share of the star.</summary>
    private const double LeastShoulder = 0.08;

    private readonly QuantizedPage _page;
    private readonly int _width;
    private readonly int _far;
    private readonly NeighborRanges _ranges;

    private ImpulseCensus(QuantizedPage page, int far)
    {
        _page = page;
        _width = page.Page.Width;
        _far = far;
        _ranges = new NeighborRanges(_width);
    }

    /// <returns>The cells, row by row.</returns>
    public static Tally[] Take(IReadOnlyList<QuantizedPage> pages, int far, Workers workers)
    {
        double samples = pages.Sum(page => (double)page.Page.PixelCount * page.Colors.Length);
        double share = Math.Min(1, MostSamples / samples);
        Tally[] cells = [.. Enumerable.Range(0, CellsAcross * CellsAcross).Select(_ => new Tally())];
        workers.For(CellsAcross, band =>
        {
            foreach (QuantizedPage page in pages)
                new ImpulseCensus(page, far).CountBand(band, share, cells);
        });
        return cells;
    }

    /// <summary>Where a cell starts, within the part of a side that has a whole ring of neighbours.</summary>
    private static int StartOf(int cell, int side) =>
        Surroundings.Reach + (int)((side - (2L * Surroundings.Reach)) * cell / CellsAcross);

    private void CountBand(int band, double share, Tally[] cells)
    {
        int top = StartOf(band, _page.Page.Height);
        int height = StartOf(band + 1, _page.Page.Height) - top;
        int rows = (int)Math.Ceiling(share * height);
        var random = new SplitMix(band);
        for (int row = 0; row < rows; row++)
        {
            int y = top + Math.Min(height - 1, (int)((row + random.Next()) * height / rows));
            foreach (ushort[] levels in _page.Colors)
            {
                _ranges.Find(levels, y);
                for (int column = 0; column < CellsAcross; column++)
                    CountRun(levels, y * _width, column, cells[(band * CellsAcross) + column]);
            }
        }
    }

    [MethodImpl(Jit.Hot)]
    private void CountRun(ushort[] levels, int start, int column, Tally cell)
    {
        ushort[] lows = _ranges.Lows;
        ushort[] highs = _ranges.Highs;
        bool[]? hidden = _page.Hidden;
        int first = StartOf(column, _width);
        int end = StartOf(column + 1, _width);
        int calm = 0;
        for (int x = first; x < end; x++)
        {
            while (x < end && hidden is null && _ranges.TryCountCalm(levels, start, x, end, _far, ref calm))
                x += NeighborRanges.Lanes;
            if (x >= end)
                break;
            bool isCalm = (highs[x] - lows[x] <= _far) & (hidden is null || !hidden[start + x]);
            calm += isCalm ? 1 : 0;
            if (ImpulseNoise.IsLone(levels[start + x], lows[x], highs[x], _far) && isCalm)
                CountLone(levels, start + x, (lows[x] + highs[x]) / 2.0, cell);
        }

        cell.Calm += calm;
        int toFirstControl = ControlSpacing - 1 - ((start + first) % ControlSpacing);
        for (int x = first + toFirstControl; x < end; x += ControlSpacing)
        {
            if (highs[x] - lows[x] > _far)
                continue;
            cell.Controls++;
            cell.ControlsInCompany += new Surroundings(levels, start + x, _width).HasCompany(_far) ? 1 : 0;
        }
    }

    private void CountLone(ushort[] levels, int pixel, double ground, Tally cell)
    {
        var sample = new Surroundings(levels, pixel, _width);
        double height = sample.Level - ground;
        if (sample.Shoulder / height > LeastShoulder)
        {
            cell.StarPower += height * height;
            return;
        }

        cell.Lone++;
        cell.Bright += height > 0 ? 1 : 0;
        cell.Phases.Add((pixel / _width % Period * Period) + (pixel % _width % Period));
        cell.LonePower += height * height;
        cell.LoneInCompany += sample.HasCompany(_far) ? 1 : 0;
    }
}
