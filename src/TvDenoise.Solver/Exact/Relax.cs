namespace TvDenoise.Solver.Exact;

/// <summary>Step 2: sweeps in rounds of growing length, for as long as a round saves the cut more than it costs.</summary>
/// <remarks>
/// The leaks that stay open longer lie in larger regions, and the cut pays more for each. A round's cost grows too,
/// so the break-even point is a share of the edges that changes little from round to round.
/// </remarks>
internal sealed class Relax
{
    /// <summary>The share of all edges whose leaks an early round must close to have been worth it.</summary>
    private const double EarlyBreakEven = 0.002;

    /// <summary>With more leaks than this, slow progress means that the regions are large, not that they have settled.</summary>
    private const double Unsettled = 0.03;

    /// <summary>Where one edge can carry the pull of many pixels, as under L1 with a large Beta, even a few leaks have far to go.</summary>
    private const double SweepsPerCarriedPixel = 32;

    /// <summary>Starting a row costs a sweep as much as this many pixels, which makes narrow pictures cheaper to cut.</summary>
    private const double RowOverhead = 48;

    private const int ShortestRound = 12;

    /// <summary>Momentum pays only for regions that this many sweeps leave unsettled.</summary>
    private const int SweepsBeforeMomentum = 24;

    /// <summary>One step of momentum and five sweeps, which is enough to calm what the step stirs up.</summary>
    private const int Stride = 6;

    /// <summary>From this many sweeps on, momentum can swing past the answer, and one idle round proves nothing.</summary>
    private const int Swinging = 200;

    private readonly FlowGrid _grid;
    private readonly Stage _stage;
    private readonly double _cost;
    private int _done;
    private float _mostMomentum = 0.985f;

    // Sweeps since momentum last started, which set its share.
    private int _runUp = SweepsBeforeMomentum;

    private Relax(FlowGrid grid, Stage stage) => (_grid, _stage, _cost) = (grid, stage, 1 + (RowOverhead / grid.Observed.Width));

    /// <summary>One-bit stages need the memory in which it keeps the earlier flows, and with diagonal neighbours it is unstable.</summary>
    private bool UsesMomentum => !_stage.IsOneBit && _grid.ArcCount <= 2 * FlowGrid.MostMomentumDirections;

    /// <summary>Momentum reaches larger regions in as many sweeps, and in a volume they hold more pixels.</summary>
    private double BreakEven => _cost * EarlyBreakEven * (UsesMomentum ? Math.Clamp(80.0 / _done, 0.4, 1) : 1) / (_grid.Observed.Depth > 1 ? 2 : 1);

    /// <returns>The number of sweeps.</returns>
    public static int Run(FlowGrid grid, Stage stage, Workers workers) => new Relax(grid, stage).Run(new Sweeps(grid, stage, workers));

    private int Run(Sweeps sweeps)
    {
        CutProblem problem = _grid.Problem;
        double least = _stage.IsOneBit ? SweepsPerCarriedPixel * problem.Capacity(0, 0) / Math.Max(1, Math.Abs(problem.Slope(problem.Levels - 1, 0, 1))) : 0;
        long most = 16L * (_grid.Observed.Width + _grid.Observed.Height + _grid.Observed.Depth);
        double leaks = Leaks.EstimateShare(_grid, _stage), fewest = leaks;
        for (int idleRounds = 0; leaks > (_done > 0 && _done < least ? 0 : BreakEven / 4) && _done < most;)
        {
            Pass[] round = UsesMomentum && _done >= SweepsBeforeMomentum ? Accelerated() : Overshooting();
            sweeps.Run(round);
            _done += round.Length;
            double before = leaks;
            leaks = Leaks.EstimateShare(_grid, _stage);
            idleRounds = before - leaks < BreakEven && leaks < _cost * Unsettled && _done >= least ? idleRounds + 1 : 0;
            if (idleRounds > (_done < Swinging || !UsesMomentum || leaks < _cost * EarlyBreakEven ? 0 : 1))
                break;

            // Momentum that has stopped helping starts again from rest, and gentler if it had begun to feed ripples.
            if (_done >= Swinging && leaks > 1.2 * fewest)
                (_runUp, fewest, _mostMomentum) = (0, leaks, _mostMomentum * _mostMomentum);
            if (idleRounds > 0)
                _runUp = 0;
            fewest = Math.Min(fewest, leaks);
        }

        return _done;
    }

    /// <summary>Later rounds overshoot more, to level larger regions. Each ends in plain averaging, which calms the ripples.</summary>
    private Pass[] Overshooting()
    {
        var round = new Pass[Math.Max(ShortestRound, _done / 2)];
        int damping = Math.Max(2, (int)Math.Round((0.75 * Math.Log(_done + round.Length, 2)) - 0.75));
        for (int left = 0; left < round.Length; left++)
            round[round.Length - 1 - left] = Pass.Sweep(Math.Min(damping, Math.Max(1, Bits.Highest(left + 1))));
        return round;
    }

    private Pass[] Accelerated()
    {
        var round = new Pass[Math.Max(ShortestRound, _done / 3 / Stride * Stride)];
        for (int index = 0; index < round.Length; index++, _runUp++)
        {
            round[index] = index % Stride != 0
                ? Pass.Sweep(index == round.Length - 1 ? 1 : 2)
                : Pass.Momentum(_done + index == SweepsBeforeMomentum ? 0 : Math.Min(_mostMomentum, _runUp / (_runUp + (4f * Stride))));
        }

        return round;
    }
}
