using System.Runtime.CompilerServices;
using TvDenoise.Solver.Vectors;

namespace TvDenoise.Solver.Exact;

/// <summary>Step 2: sweeps in rounds, wherever that saves the cut more than it costs.</summary>
/// <remarks>The constants here only weigh time against time. No result depends on them.</remarks>
internal sealed unsafe class Relaxation<T>
    where T : unmanaged, IVector<T>
{
    // The leaks that make a tile worth another round, with four neighbours.
    private const double BreakEven = 6;
    private const double OneBitBreakEven = 10;
    private const double LocalBreakEven = 5.5;
    private const double AnyLeak = 0.15;

    /// <summary>The cut seldom pays more for a leak than for this many sweeps of a tile.</summary>
    private const double TileSweepsPerLeak = 80;

    /// <summary>After this many rounds without a new low in leaks, the sweeps are stuck.</summary>
    private const int MostIdleRounds = 5;

    private const int MostSweepsPerPixelOfExtent = 6;

    /// <summary>Leaks that come back on this share of the pixels show growing ripples.</summary>
    private const double RipplingShare = 0.005;

    private readonly FlowGrid _grid;
    private readonly EdgeKernel<T> _kernel;
    private readonly ActiveTiles _tiles;
    private readonly LeakCounts _counts;
    private readonly Wavefront _wavefront;
    private readonly nint _toEarlier;

    /// <param name="earlierFlows">Room for a copy of the flows.</param>
    public Relaxation(FlowGrid grid, int* earlierFlows, Workers workers)
    {
        _grid = grid;
        _kernel = new EdgeKernel<T>(grid);
        _tiles = new ActiveTiles(grid.Layout);
        _counts = new LeakCounts(grid, _tiles.Tiling);
        _wavefront = new Wavefront(grid.Layout, _tiles, workers);
        _toEarlier = (nint)(earlierFlows - grid.Flows(0));
    }

    /// <summary>No round is begun after so many sweeps. A start needs no more than its grid can tell.</summary>
    public int MostSweeps { get; init; } = int.MaxValue;

    /// <summary>Relaxes heights that stand for levels in fixed point.</summary>
    /// <returns>The number of sweeps.</returns>
    public int Run(int fractionBits)
    {
        _tiles.ActivateAll();
        var passes = new Passes(this, fractionBits, labels: null);
        return RunRounds(passes, Schedule.Opening, BreakEven);
    }

    /// <summary>Relaxes a one-bit stage, within the regions that the higher bits have made.</summary>
    public int RunWithin(int* labels, Stage stage, bool hasFewBits)
    {
        var passes = new Passes(this, stage.Shift, labels);
        _tiles.ActivateAll();
        RunRound(Schedule.LocalRound, passes, hasFewBits ? AnyLeak : LocalBreakEven);
        int localSweeps = Schedule.LocalRound.Length - 1;
        if (!hasFewBits)
            return localSweeps + RunRounds(passes, Schedule.OpeningOfOneBit, OneBitBreakEven);
        _wavefront.Run(Schedule.SettlingRound, passes);
        return localSweeps + Schedule.SettlingRound.Length;
    }

    /// <summary>A few sweeps of all tiles, with no count of the leaks.</summary>
    public void Smooth()
    {
        _tiles.ActivateAll();
        _wavefront.Run(Schedule.Opening, new Passes(this, shift: 0, labels: null));
    }

    private int RunRounds(Passes passes, Pass[] opening, double breakEven)
    {
        GridLayout layout = _grid.Layout;
        var schedule = new Schedule(layout, opening);
        long extent = (long)layout.Width + layout.Height + layout.Depth;

        // With more neighbours, sweeps are dearer and more edges show the same leak.
        double neighborsFactor = layout.Directions.Length / 2.0;
        long fewest = long.MaxValue;
        int idleRounds = 0;
        int sweeps = 0;
        while (_tiles.Active.Count > 0 && !HasStalled())
        {
            Pass[] round = schedule.NextRound();
            if (sweeps > 0 && CostsMoreThanCut(round))
                break;
            long leaks = RunRound(round, passes, breakEven * neighborsFactor);
            sweeps = schedule.Sweeps;
            if (IsRippling(leaks))
                schedule.Calm();
            idleRounds = leaks < fewest ? 0 : idleRounds + 1;
            fewest = Math.Min(fewest, leaks);
        }

        return sweeps;

        bool HasStalled() =>
            idleRounds >= MostIdleRounds || sweeps >= Math.Min(MostSweeps, MostSweepsPerPixelOfExtent * extent);

        bool CostsMoreThanCut(Pass[] round) =>
            neighborsFactor * round.Length * _tiles.Active.Count > TileSweepsPerLeak * _tiles.WeightedLeaks;

        bool IsRippling(long leaks) => leaks - fewest > Math.Max(fewest, RipplingShare * layout.Pixels);
    }

    /// <returns>The leaks that its census found.</returns>
    private long RunRound(Pass[] round, Passes passes, double breakEven)
    {
        _wavefront.Run(round, passes);
        return _tiles.Choose(_counts, breakEven);
    }

    /// <param name="labels">Null where flow may change on any edge.</param>
    private readonly struct Passes(Relaxation<T> owner, int shift, int* labels) : IRowPasses
    {
        [MethodImpl(Jit.Inline)]
        public void Apply(Pass pass, int row, int strip)
        {
            ReadOnlySpan<ColumnRange> ranges = owner._tiles.For(pass.Kind).In(strip);
            if (ranges.IsEmpty)
                return;
            if (pass.Kind == PassKind.Overshoot)
                Sweep(new Overshoot<T>(pass.Damping), row, ranges);
            else if (pass.Kind == PassKind.Average)
                Sweep(default(Average<T>), row, ranges);
            else if (pass.Kind == PassKind.Census)
                owner._counts.Add<T>(row, ranges, shift, labels);
            else
                owner._kernel.Apply(new Momentum<T>(pass.Share, owner._toEarlier), row, ranges);
        }

        [MethodImpl(Jit.Inline)]
        private void Sweep<TStep>(TStep step, int row, ReadOnlySpan<ColumnRange> ranges)
            where TStep : struct, IEdgeStep<T>
        {
            if (labels is null)
            {
                owner._kernel.Apply(step, row, ranges);
                return;
            }

            var toLabel = (nint)(labels - owner._grid.Heights);
            owner._kernel.Apply(new WithinRegions<T, TStep>(step, toLabel), row, ranges);
        }
    }
}
