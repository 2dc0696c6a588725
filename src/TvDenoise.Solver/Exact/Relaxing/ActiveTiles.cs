using System.Runtime.CompilerServices;

namespace TvDenoise.Solver.Exact;

/// <summary>The tiles that the next round sweeps: those near leaks that would be dear to cut.</summary>
/// <remarks>
/// The cut pays for a leak by the size of the flat region that it lies in. Full edges bound
/// the regions, so a leak counts for more where a smaller share of the edges is full.
/// </remarks>
internal sealed class ActiveTiles
{
    /// <summary>Where this share of the edges is full, a leak counts once.</summary>
    private const double UsualFullShare = 0.5;

    /// <summary>Keeps a leak's weight finite where no edge is full.</summary>
    private const double LeastFullShare = 0.02;

    private readonly bool[] _woken;
    private bool[] _active;
    private bool[] _next;

    public ActiveTiles(GridLayout layout)
    {
        Tiling = new Tiling(layout);
        Active = new TileSet(Tiling);
        Woken = new TileSet(Tiling);
        _active = new bool[Tiling.Count];
        _next = new bool[Tiling.Count];
        _woken = new bool[Tiling.Count];
    }

    public Tiling Tiling { get; }

    public TileSet Active { get; }

    /// <summary>The active tiles that the last round skipped.</summary>
    public TileSet Woken { get; }

    public void ActivateAll()
    {
        _active.AsSpan().Fill(true);
        Active.Assign(_active);
    }

    /// <summary>Keeps the tiles around those whose weighted leaks reach the break-even.</summary>
    /// <returns>The leaks in all tiles that were active.</returns>
    [MethodImpl(Kernel.Hot)]
    public long Choose(LeakCounts counts, double breakEven)
    {
        long leaks = 0;
        Array.Clear(_next, 0, _next.Length);
        for (int strip = 0, tile = 0; strip < Tiling.Strips; strip++)
        {
            for (int x = 0; x < Tiling.Across; x++, tile++)
            {
                if (!_active[tile])
                    continue;
                TileCount count = counts.Take(tile);
                leaks += count.Leaks;
                if (count.Leaks / (count.FullShare + LeastFullShare) >= breakEven / UsualFullShare)
                    Tiling.MarkAround(strip, x, _next);
            }
        }

        for (int tile = 0; tile < _woken.Length; tile++)
            _woken[tile] = _next[tile] & !_active[tile];
        (_active, _next) = (_next, _active);
        Active.Assign(_active);
        Woken.Assign(_woken);
        return leaks;
    }
}
