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
/// In a volume, a band goes through all pages, a slab of rows at a time.
/// </remarks>
internal sealed class Wavefront(GridLayout layout, ActiveTiles tiles, Workers workers)
{
    private const int MostPasses = 20;
    private const int RowsInSlab = 32;
    private const int LeastTilesPerBand = 24;

    /// <summary>Above this many tiles, a second band for each thread evens out unequal cores.</summary>
    private const int TilesInLargePicture = 4096;

    /// <summary>A band must hold the wedges of at least this many passes.</summary>
    private const int LeastPasses = 3;

    /// <summary>How many rows down its page an edge can end.</summary>
    private readonly int _reach = layout.Directions.Max(direction => direction.Y);

    public void Run<TPasses>(Pass[] round, TPasses passes)
        where TPasses : struct, IRowPasses
    {
        int bands = CountBands();
        int[] seams = Seams.Place(tiles, layout.Height, bands, RowsFor(MostPasses));
        int deepest = MostPasses;
        for (int band = 0; band < bands && bands > 1; band++)
            deepest = Math.Min(deepest, PassesThatFit(seams[band + 1] - seams[band]));
        int waves = (round.Length + deepest - 1) / deepest;
        for (int index = 0; index < waves; index++)
        {
            int first = round.Length * index / waves;
            int end = round.Length * (index + 1) / waves;
            var wave = new ArraySegment<Pass>(round, first, end - first);
            workers.ForBands(bands, (band, _) => Sweep(wave, passes, Band(seams[band], seams[band + 1])));
            if (bands > 1)
                workers.ForBands(bands - 1, (seam, _) => Sweep(wave, passes, Wedge(seams[seam + 1])));
        }
    }

    private int CountBands()
    {
        if (workers.Count == 1)
            return 1;
        int perThread = tiles.Tiling.Count > TilesInLargePicture ? 2 : 1;
        int bands = Math.Clamp(tiles.Active.Count / LeastTilesPerBand, 1, perThread * workers.Count);
        while (bands > 1 && layout.Height / Tiling.Rows / bands * Tiling.Rows < RowsFor(LeastPasses))
            bands--;
        return bands;
    }

    /// <summary>Two wedges must stay a strip apart, or they would share its leak counts.</summary>
    private int RowsFor(int passes) => (2 * _reach * passes) + (2 * Tiling.Rows);

    private int PassesThatFit(int rows) => (rows - RowsFor(0)) / (2 * _reach);

    private Trapezoid Band(int first, int end)
    {
        Side top = first == 0 ? new(0, 0) : new(first, _reach);
        Side bottom = end == layout.Height ? new(end, 0) : new(end - _reach, -_reach);
        return new Trapezoid(top, bottom);
    }

    private Trapezoid Wedge(int seam) => new(new Side(seam - _reach, -_reach), new Side(seam, _reach));

    [MethodImpl(Kernel.Hot)]
    private void Sweep<TPasses>(ReadOnlySpan<Pass> wave, TPasses passes, Trapezoid area)
        where TPasses : struct, IRowPasses
    {
        Tiling tiling = tiles.Tiling;
        int lastLag = _reach * (wave.Length - 1);
        int endFront = area.Bottom.RowAt(wave.Length - 1) + lastLag;
        if (layout.Depth > 1)
        {
            for (int front = area.Top.Row; front < endFront; front += RowsInSlab)
                SweepSlab(wave, passes, area, new Side(front, -_reach));
            return;
        }

        for (int front = area.Top.Row; front < endFront; front++)
        {
            int firstStrip = tiling.StripOf(Math.Max(0, front - lastLag));
            if (tiles.Watched.IsEmptyBetween(firstStrip, tiling.StripOf(Math.Min(front, layout.Height - 1))))
                continue;
            workers.Token.ThrowIfCancellationRequested();
            for (int index = 0, row = front; index < wave.Length; index++, row -= _reach)
            {
                if (row >= area.Top.RowAt(index) && row < area.Bottom.RowAt(index))
                    passes.Apply(wave[index], row, tiling.StripOf(row));
            }
        }
    }

    /// <summary>Some rows of every page. Each pass is a page behind the last.</summary>
    [MethodImpl(Kernel.Hot)]
    private void SweepSlab<TPasses>(ReadOnlySpan<Pass> wave, TPasses passes, Trapezoid area, Side top)
        where TPasses : struct, IRowPasses
    {
        for (int front = 0; front < layout.Depth + wave.Length - 1; front++)
        {
            workers.Token.ThrowIfCancellationRequested();
            for (int index = Math.Max(0, front + 1 - layout.Depth); index < wave.Length && index <= front; index++)
            {
                int origin = (front - index) * layout.Height;
                int first = origin + Math.Max(top.RowAt(index), area.Top.RowAt(index));
                int end = origin + Math.Min(top.RowAt(index) + RowsInSlab, area.Bottom.RowAt(index));
                for (int row = first; row < end; row++)
                    passes.Apply(wave[index], row, tiles.Tiling.StripOf(row));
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
