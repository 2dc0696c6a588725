using System.Numerics;
using System.Runtime.CompilerServices;
using static TvDenoise.Solver.Lanes;

namespace TvDenoise.Solver.Exact;

/// <summary>The two sides of each pixel's balance, for half a row at a time: its net inflow, and the fidelity's slope.</summary>
internal readonly unsafe ref struct RowTerms
{
    /// <summary>The slope beyond the last level; negated, the one below the first.</summary>
    private const int Wall = 2 * CutProblem.Headroom;

    private readonly FlowGrid _grid;
    private readonly int* _observed;
    private readonly int _length;

    /// <param name="scratch"><see cref="ScratchLength"/> ints.</param>
    public RowTerms(FlowGrid grid, int* scratch)
    {
        _grid = grid;
        _length = grid.Columns(0);
        _observed = scratch;
        Inflows = scratch + (2 * _length);
        Slopes = scratch + (3 * _length);
    }

    public int* Inflows { get; }

    public int* Slopes { get; }

    public static int ScratchLength(FlowGrid grid) => 4 * grid.Columns(0);

    /// <summary>Every slope, by observed value and level, where that is fewer than the pixels would ask for one by one.</summary>
    [MethodImpl(Jit.Hot)]
    public static int[]? Tabulate(CutProblem problem)
    {
        int levels = problem.Levels, values = problem.Observed.Levels;
        if (HasVectorSlopes(problem) || (long)levels * values > Math.Min(1 << 21, 4L * problem.Observed.Count))
            return null;
        var table = new int[levels * values];
        for (int at = 0; at < table.Length; at++)
            table[at] = at % levels == 0 ? -Wall : Narrow(problem.Slope(at % levels, at / levels, 1));
        return table;
    }

    /// <summary>Must come before <see cref="FindSlopes"/> for each row.</summary>
    public void ReadObserved(int row)
    {
        fixed (int* samples = _grid.Observed.Row(row))
            Split(samples, _grid.Observed.Width, _observed, _observed + _length);
    }

    /// <summary>Adds up the flows themselves, and so owes nothing to the heights.</summary>
    [MethodImpl(Jit.Hot)]
    public void FindInflows(int row, int parity)
    {
        int start = _grid.RowStart(row) + (parity * _grid.Half), count = _grid.Columns(parity);
        int* inflows = Inflows;
        new Span<int>(inflows, count).Clear();
        for (int arc = 0; arc < _grid.ArcCount; arc += 2)
        {
            Arc* pair = _grid.Arcs + (parity * _grid.ArcCount) + arc;
            int* leaving = pair[0].Flows + start, arriving = pair[1].Flows + start;
            nint x = 0;
            for (nint whole = Whole(count); x < whole; x += Count)
                Store(inflows + x, Load(inflows + x) + Load(arriving + x) - Load(leaving + x));
            for (; x < count; x++)
                inflows[x] += arriving[x] - leaving[x];
        }
    }

    /// <summary>The slope up to level (label &amp; keep) + add.</summary>
    [MethodImpl(Jit.Hot)]
    public void FindSlopes(int row, int parity, int keep, int add)
    {
        CutProblem problem = _grid.Problem;
        int* labels = _grid.Labels + _grid.RowStart(row) + (parity * _grid.Half), observed = _observed + (parity * _length), slopes = Slopes;
        int count = _grid.Columns(parity), levels = problem.Levels;
        bool quadratic = problem.IsQuadratic;
        nint x = 0;
        if (HasVectorSlopes(problem))
        {
            int unit = quadratic ? 1 << problem.FractionBits : Narrow(problem.Slope(1, 0, 1));
            Vector<int> kept = new(keep), added = new(add), one = new(unit), half = new(unit / 2), last = new(levels - 1), wall = new(Wall);
            for (nint whole = Whole(count); x < whole; x += Count)
            {
                Vector<int> level = (Load(labels + x) & kept) + added, v = Load(observed + x);
                Vector<int> slope = quadratic ? ((level - v) * one) - half : Vector.ConditionalSelect(Vector.GreaterThan(level, v), one, -one);
                slope = Vector.ConditionalSelect(Vector.GreaterThan(level, last), wall, slope);
                Store(slopes + x, Vector.ConditionalSelect(Vector.Equals(level, Vector<int>.Zero), -wall, slope));
            }
        }

        float[]? weights = problem.Source.DataWeights;
        int[]? table = _grid.SlopeTable;
        for (int first = (row * _grid.Observed.Width) + parity; x < count; x++)
        {
            int level = (labels[x] & keep) + add;
            float weight = weights?[first + (2 * x)] ?? 1;
            slopes[x] = level == 0 ? -Wall
                : level >= levels ? Wall
                : table is not null && weight == 1 ? table[(observed[x] * levels) + level]
                : Narrow(problem.Slope(level, observed[x], weight));
        }
    }

    private static bool HasVectorSlopes(CutProblem problem) => problem.IsQuadratic || (problem.IsPlain && problem.Fidelity == Fidelity.L1);

    // No inflow reaches this limit, so a steeper slope would decide nothing differently.
    private static int Narrow(long slope) => (int)Math.Clamp(slope, -CutProblem.Headroom, CutProblem.Headroom);
}
