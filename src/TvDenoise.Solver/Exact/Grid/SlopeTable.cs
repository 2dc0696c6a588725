using System.Runtime.CompilerServices;

namespace TvDenoise.Solver.Exact;

/// <summary>The slopes of pixels of full weight, worked out once.</summary>
/// <remarks>The entry for a pixel is level + observed * Pitch, held between Least and Most.</remarks>
internal sealed class SlopeTable(int[] entries, int pitch, int least)
{
    private const int MostEntries = 1 << 21;

    /// <summary>A bound on the relative error of a few operations on doubles.</summary>
    private const double Rounding = 4e-15;

    /// <summary>Keeps a threshold that falls on a level well inside the table.</summary>
    private const double Slack = 1e-6;

    /// <summary>From the entry <see cref="Least"/> on.</summary>
    public int[] Entries => entries;

    public int Pitch => pitch;

    public int Least => least;

    public int Most => least + entries.Length - 1;

    /// <returns>Null where the pixels are better asked one by one, or need no table.</returns>
    public static SlopeTable? For(CutProblem problem) =>
        problem.HasStraightSlopes ? null : ByDifference(problem) ?? ByValueAndLevel(problem);

    /// <summary>No inflow reaches the limit, so a steeper slope would decide nothing else.</summary>
    [MethodImpl(Jit.Inline)]
    public static int Narrow(long slope) =>
        (int)Math.Clamp(slope, -CutProblem.Headroom, CutProblem.Headroom);

    /// <summary>For a fidelity of u - v alone, whose slope is constant far from v.</summary>
    [MethodImpl(Kernel.Hot)]
    private static SlopeTable? ByDifference(CutProblem problem)
    {
        bool sameLevels = problem.Levels == problem.Observed.Levels;
        if (problem.Fidelity.CurvedWithin is not double reach || !sameLevels)
            return null;
        double step = problem.Observed.Step;
        int last = problem.Levels - 1;

        // From this difference on, both of a slope's levels lie on the straight part.
        int most = (int)Math.Min(last, Math.Ceiling(reach / step * (1 + Slack)) + 1);
        if (most > 2L * problem.Observed.Count)
            return null;

        // The doubles depend a little on v itself. That must not be able to tip the rounding.
        double span = Math.Min(reach, last * step) + step;
        double doubt = Rounding * problem.Scale * ((last * step) + (span * span / step));
        bool isExact = step == 1 || reach == 0;
        var entries = new int[2 * most];
        for (int difference = 1 - most; difference <= most; difference++)
        {
            int observed = Math.Max(0, 1 - difference);
            double slope = problem.UnroundedSlope(observed + difference, observed, weight: 1);
            double rounded = Math.Round(slope);
            if (!isExact && Math.Abs(slope - rounded) + doubt >= 0.5)
                return null;
            entries[difference + most - 1] = Narrow((long)rounded);
        }

        return new SlopeTable(entries, pitch: -1, least: 1 - most);
    }

    [MethodImpl(Kernel.Hot)]
    private static SlopeTable? ByValueAndLevel(CutProblem problem)
    {
        int levels = problem.Levels;
        long count = (long)levels * problem.Observed.Levels;
        if (count > Math.Min(MostEntries, 4L * problem.Observed.Count))
            return null;
        var entries = new int[count];
        for (int observed = 0; observed < problem.Observed.Levels; observed++)
        {
            for (int level = 1; level < levels; level++)
                entries[(observed * levels) + level] = Narrow(problem.Slope(level, observed, 1));
        }

        return new SlopeTable(entries, pitch: levels, least: 0);
    }
}
