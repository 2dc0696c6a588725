namespace TvDenoise.Solver.Exact;

/// <summary>Step 2: sweeps in rounds of growing length, for as long as a round saves the cut more than it costs.</summary>
/// <remarks>
/// After n sweeps the open leaks lie in regions about n pixels across, and the cut pays for each in proportion to n.
/// A round's cost grows with n too, so one share of the edges is the break-even point for every round.
/// </remarks>
internal static class Relax
{
    /// <summary>The share of all edges whose leaks a round must close to have been worth it.</summary>
    private const double BreakEven = 0.002;

    /// <summary>With more leaks than this, slow progress means that the regions are large, not that they have settled.</summary>
    private const double Unsettled = 0.03;

    /// <summary>Where one edge can carry the pull of many pixels, as under L1 with a large Beta, even a few leaks have far to go.</summary>
    private const double SweepsPerCarriedPixel = 32;

    /// <summary>Starting a row costs a sweep as much as this many pixels, which makes narrow pictures cheaper to cut.</summary>
    private const double RowOverhead = 48;

    private const int ShortestRound = 12;

    /// <returns>The number of sweeps.</returns>
    public static int Run(FlowGrid grid, Stage stage, Workers workers)
    {
        var sweeps = new Sweeps(grid, stage, workers);
        double edges = (double)grid.Observed.Count * grid.ArcCount / 2, leaks = Leaks.Estimate(grid, stage) / edges;
        long most = 4L * (grid.Observed.Width + grid.Observed.Height + grid.Observed.Depth);
        CutProblem problem = grid.Problem;
        double least = stage.IsOneBit ? SweepsPerCarriedPixel * problem.Capacity(0, 0) / Math.Max(1, Math.Abs(problem.Slope(problem.Problem.Levels - 1, 0, 1))) : 0;
        double cost = 1 + (RowOverhead / grid.Observed.Width);
        int done = 0;
        while (leaks > (done < least && done > 0 ? 0 : cost * BreakEven / 4) && done < most)
        {
            int[] round = Round(Math.Max(ShortestRound, done / 2), done);
            sweeps.Run(round);
            done += round.Length;
            double before = leaks;
            leaks = Leaks.Estimate(grid, stage) / edges;
            if (before - leaks < cost * BreakEven && leaks < cost * Unsettled && done >= least)
                break;
        }

        return done;
    }

    /// <summary>Later rounds overshoot more, to level larger regions. Each ends in plain averaging, which calms the ripples.</summary>
    private static int[] Round(int length, int done)
    {
        int damping = Math.Max(2, (int)Math.Round((0.75 * Math.Log(done + length, 2)) - 0.75));
        var round = new int[length];
        for (int left = 0; left < length; left++)
            round[length - 1 - left] = Math.Min(damping, Math.Max(1, Bits.Highest(left + 1)));
        return round;
    }
}
