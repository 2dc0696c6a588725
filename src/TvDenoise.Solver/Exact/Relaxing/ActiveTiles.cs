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
    private const double LeastFullShare = 0.005;

    /// <summary>With fewer full edges, a tile lies within one flat region.</summary>
    private const double MostFullShareOfOpen = 0.01;

    /// <summary>A round that leaves more than this share of the leaks has stalled.</summary>
    private const double StallingShare = 0.95;

    private readonly bool[] _woken;
    private readonly bool[] _watched;
    private readonly bool[] _open;
    private bool[] _active;
    private bool[] _next;
    private long _lastLeaks;

    /// <summary>The rings of tiles that are swept around one with leaks.</summary>
    private int _margin;

    public ActiveTiles(GridLayout layout)
    {
        Tiling = new Tiling(layout);
        Active = new TileSet(Tiling);
        Woken = new TileSet(Tiling);
        Watched = new TileSet(Tiling);
        _active = new bool[Tiling.Count];
        _next = new bool[Tiling.Count];
        _woken = new bool[Tiling.Count];
        _open = new bool[Tiling.Count];
        _watched = new bool[Tiling.Count];
    }

    public Tiling Tiling { get; }

    public TileSet Active { get; }

    /// <summary>The active tiles that the last round skipped.</summary>
    public TileSet Woken { get; }

    /// <summary>The active tiles and those next to them, to which sweeps can drive a leak.</summary>
    public TileSet Watched { get; }

    /// <summary>In the watched tiles, when they were last counted.</summary>
    public double WeightedLeaks { get; private set; }

    [MethodImpl(Jit.Inline)]
    public TileSet For(PassKind kind) => kind switch
    {
        PassKind.Wake => Woken,
        PassKind.Census => Watched,
        _ => Active,
    };

    public void ActivateAll()
    {
        _lastLeaks = long.MaxValue;
        _margin = 1;
        _active.AsSpan().Fill(true);
        _watched.AsSpan().Fill(true);
        Active.Assign(_active);
        Watched.Assign(_watched);
    }

    /// <summary>Activates the tiles around those whose weighted leaks reach the break-even.</summary>
    /// <returns>The leaks in all tiles that were watched.</returns>
    [MethodImpl(Kernel.Hot)]
    public long Choose(LeakCounts counts, double breakEven)
    {
        long leaks = 0;
        double weights = 0;
        for (int tile = 0; tile < _next.Length; tile++)
        {
            TileCount count = _watched[tile] ? counts.Take(tile) : default;
            leaks += count.Leaks;
            double weight = count.Leaks == 0 ? 0 : count.Leaks * CostOfLeak(count);
            _next[tile] = weight >= breakEven;
            weights += weight;
            if (_watched[tile])
                _open[tile] = count.FullShare < MostFullShareOfOpen;
        }

        WeightedLeaks = weights;

        // A flat region settles only as a whole. Tiles that rested would keep their errors.
        Tiling.Flood(_next, _open);

        // Leaks that stay lie in a region which is wider than the tiles being swept.
        if (leaks > StallingShare * _lastLeaks)
            _margin++;
        _lastLeaks = leaks;
        for (int ring = 0; ring < _margin; ring++)
            Tiling.Dilate(_next, scratch: _woken);
        for (int tile = 0; tile < _woken.Length; tile++)
            _woken[tile] = _next[tile] & !_active[tile];
        (_active, _next) = (_next, _active);
        _active.CopyTo(_watched, 0);
        Tiling.Dilate(_watched, scratch: _next);
        Active.Assign(_active);
        Woken.Assign(_woken);
        Watched.Assign(_watched);
        return leaks;
    }

    /// <remarks>The terraces of a ramp are full one way, and yet as long as the picture the other way.</remarks>
    [MethodImpl(Jit.Inline)]
    private static double CostOfLeak(TileCount count)
    {
        double width = UsualFullShare / (count.FullShare + LeastFullShare);
        double length = UsualFullShare / (count.FullShareOneWay + LeastFullShare);
        double side = Math.Sqrt(width * length);
        return side * Math.Sqrt(side);
    }
}
