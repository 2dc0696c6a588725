using System.Runtime.CompilerServices;

namespace TvDenoise.Solver.Exact;

/// <summary>Whoever knows what a pass does to a row.</summary>
internal interface IRowPasses
{
    void Apply(Pass pass, int row, int strip);
}

/// <summary>Runs passes down the picture together, each just behind the last.</summary>
/// <remarks>
/// Their rows then stay in cache, and the result is that of one pass after another.
/// Threads take bands, in which each pass keeps further from the seams than the last.
/// The wedges that this leaves around the seams are swept next.
/// </remarks>
internal sealed class Wavefront(GridLayout layout, ActiveTiles tiles, Workers workers)
{
    private const int MostPasses = 20;
    private const int LeastTilesPerBand = 24;

    /// <summary>Above this many tiles, a second band for each thread evens out unequal cores.</summary>
    private const int TilesInLargePicture = 4096;

    /// <summary>A band must hold the wedges of at least this many passes.</summary>
    private const int LeastPasses = 3;

    public void Run<TPasses>(Pass[] round, TPasses passes)
        where TPasses : struct, IRowPasses
    {
        int bands = CountBands();
        int deepest = bands == 1 ? MostPasses : Math.Min(MostPasses, PassesThatFit(bands));
        int waves = (round.Length + deepest - 1) / deepest;
        for (int index = 0; index < waves; index++)
        {
            int first = round.Length * index / waves;
            int end = round.Length * (index + 1) / waves;
            var wave = new ArraySegment<Pass>(round, first, end - first);
            workers.ForBands(bands, (band, _) => Sweep(wave, passes, Band(band, bands)));
            if (bands > 1)
                workers.ForBands(bands - 1, (seam, _) => Sweep(wave, passes, Wedge(seam + 1, bands)));
        }
    }

    private int CountBands()
    {
        if (workers.Count == 1)
            return 1;
        int perThread = tiles.Tiling.Count > TilesInLargePicture ? 2 : 1;
        int bands = Math.Clamp(tiles.Active.Count / LeastTilesPerBand, 1, perThread * workers.Count);
        while (bands > 1 && PassesThatFit(bands) < LeastPasses)
            bands--;
        return bands;
    }

    /// <summary>Two wedges must stay a strip apart, or they would share its leak counts.</summary>
    private int PassesThatFit(int bands)
    {
        int rows = (layout.Rows / bands) - (2 * Tiling.Rows);
        return rows / (2 * layout.Reach);
    }

    /// <summary>The first row of a band, which is also the first of a strip.</summary>
    private int Seam(int band, int bands) =>
        tiles.Tiling.FirstRow(tiles.Tiling.StripOf(layout.Seam(band, bands)));

    private Trapezoid Band(int band, int bands)
    {
        int reach = layout.Reach;
        Side top = band == 0 ? new(0, 0) : new(Seam(band, bands), reach);
        Side bottom = band + 1 == bands
            ? new(layout.Rows, 0)
            : new(Seam(band + 1, bands) - reach, -reach);
        return new Trapezoid(top, bottom);
    }

    private Trapezoid Wedge(int band, int bands)
    {
        int reach = layout.Reach;
        int seam = Seam(band, bands);
        return new Trapezoid(new Side(seam - reach, -reach), new Side(seam, reach));
    }

    [MethodImpl(Kernel.Hot)]
    private void Sweep<TPasses>(ReadOnlySpan<Pass> wave, TPasses passes, Trapezoid area)
        where TPasses : struct, IRowPasses
    {
        Tiling tiling = tiles.Tiling;
        int reach = layout.Reach;
        int lastRow = layout.Rows - 1;
        int lastLag = reach * (wave.Length - 1);
        int endFront = area.Bottom.RowAt(wave.Length - 1) + lastLag;
        for (int front = area.Top.Row; front < endFront; front++)
        {
            int firstStrip = tiling.StripOf(Math.Max(0, front - lastLag));
            if (tiles.Watched.IsEmptyBetween(firstStrip, tiling.StripOf(Math.Min(front, lastRow))))
                continue;
            workers.Token.ThrowIfCancellationRequested();
            for (int index = 0, row = front; index < wave.Length; index++, row -= reach)
            {
                if (row >= area.Top.RowAt(index) && row < area.Bottom.RowAt(index))
                    passes.Apply(wave[index], row, tiling.StripOf(row));
            }
        }
    }

    /// <summary>A limit on the rows, which moves by <paramref name="Slant"/> with each pass.</summary>
    private readonly record struct Side(int Row, int Slant)
    {
        [MethodImpl(Jit.Inline)]
        public int RowAt(int pass) => Row + (pass * Slant);
    }

    private readonly record struct Trapezoid(Side Top, Side Bottom);
}
