using System.Runtime.CompilerServices;
using TvDenoise.Solver.Vectors;
using static TvDenoise.Solver.Vectors.Simd;

namespace TvDenoise.Solver.Exact;

/// <summary>The two sides of each pixel's balance: its net inflow, and the fidelity's slope.</summary>
/// <remarks>It works on half a row at a time. The padding gets no inflow, and any slope.</remarks>
internal readonly unsafe struct RowTerms<T>
    where T : unmanaged, IVector<T>
{
    /// <summary>The slope beyond the last level; negated, the one below the first.</summary>
    private const int Wall = 2 * CutProblem.Headroom;

    private readonly SolverState _state;
    private readonly int* _observed;

    public RowTerms(SolverState state, int slot)
    {
        _state = state;
        _observed = state.Scratch(slot);
        Inflows = _observed + (2 * state.ScratchStride);
        Slopes = _observed + (3 * state.ScratchStride);
        SpareRow = _observed + (4 * state.ScratchStride);
    }

    public int* Inflows { get; }

    public int* Slopes { get; }

    /// <summary>Room for a whole row.</summary>
    public int* SpareRow { get; }

    /// <summary>Adds up the flows themselves, and so owes nothing to the heights.</summary>
    /// <param name="start">What to add them to. It may be the target, or null for zero.</param>
    [MethodImpl(Kernel.Hot)]
    public static void AddInflows(FlowGrid grid, int row, int parity, int* start, int* target)
    {
        GridLayout layout = grid.Layout;
        nint columns = layout.Columns;
        for (int direction = 0; direction < layout.Directions.Length; direction++)
        {
            int* leaving = grid.Flows(direction) + layout.RowStart(row, parity);
            int* arriving = leaving + layout.Offset(direction, parity, sign: -1);
            for (nint x = 0; x < columns; x += Count<T>())
            {
                T sum = start is null ? default : Load<T>(start + x);
                Store(target + x, sum + Load<T>(arriving + x) - Load<T>(leaving + x));
            }

            start = target;
        }
    }

    /// <summary>Must come before <see cref="FindSlopes"/> for each row.</summary>
    [MethodImpl(Jit.Inline)]
    public void ReadObserved(int row)
    {
        Plane observed = _state.Problem.Observed;
        fixed (int* samples = observed.Row(row))
            Lanes.Split(samples, observed.Width, Observed(0), Observed(1));
    }

    [MethodImpl(Jit.Inline)]
    public int* Observed(int parity) => _observed + (parity * _state.ScratchStride);

    [MethodImpl(Jit.Inline)]
    public void FindInflows(int row, int parity) =>
        AddInflows(_state.Grid, row, parity, start: null, Inflows);

    /// <summary>The slope up to level (label &amp; keep) + add.</summary>
    [MethodImpl(Kernel.Hot)]
    public void FindSlopes(int row, int parity, int keep, int add)
    {
        int* labels = _state.Labels + _state.Layout.RowStart(row, parity);
        var levels = new Levels(labels, keep, add);
        CutProblem problem = _state.Problem;
        if (problem.HasStraightSlopes)
            FindQuadratic(levels, Observed(parity));
        else if (_state.Slopes is { } table)
            LookUp(levels, Observed(parity), table);
        else
            WorkOut(levels, row, parity, 0, _state.Layout.Width);

        if (_state.PartialWeights is { } partial)
        {
            foreach (var (first, end) in partial.In(row))
                WorkOut(levels, row, parity, first, end);
        }

        // Adding a bit to a label gives a level, unless the levels end short of a power of two.
        int count = problem.Levels;
        if (problem.IsQuadratic || (count & (count - 1)) != 0)
            AddWalls(levels);
    }

    [MethodImpl(Kernel.Hot)]
    private void FindQuadratic(Levels levels, int* observed)
    {
        int* slopes = Slopes;
        int unit = 1 << _state.Problem.FractionBits;
        T one = Splat<T>(unit);
        T half = Splat<T>(unit / 2);
        for (nint x = 0, end = _state.Layout.Columns; x < end; x += Count<T>())
            Store(slopes + x, ((levels.At<T>(x) - Load<T>(observed + x)) * one) - half);
    }

    [MethodImpl(Kernel.Hot)]
    private void LookUp(Levels levels, int* observed, SlopeTable table)
    {
        int* slopes = Slopes;
        T pitch = Splat<T>(table.Pitch);
        T least = Splat<T>(table.Least);
        T most = Splat<T>(table.Most);
        fixed (int* entries = table.Entries)
        {
            T lowest = Splat<T>(entries[0]);
            T highest = Splat<T>(entries[table.Entries.Length - 1]);
            int* origin = entries - table.Least;
            for (nint x = 0, end = _state.Layout.Columns; x < end; x += Count<T>())
            {
                // Under L1 always, and under Huber often, all lanes are at the table's ends.
                T entry = levels.At<T>(x) + (Load<T>(observed + x) * pitch);
                if (((entry > least) & (entry < most)).ToBits() == 0)
                {
                    Store(slopes + x, Select(entry > least, highest, lowest));
                    continue;
                }

                Store(slopes + x, Clamp(entry, least, most));
                for (int* lane = slopes + x; lane < slopes + x + Count<T>(); lane++)
                    *lane = origin[*lane];
            }
        }
    }

    /// <summary>One by one, for the pixels that no table serves.</summary>
    [MethodImpl(Kernel.Hot)]
    private void WorkOut(Levels levels, int row, int parity, int firstColumn, int endColumn)
    {
        CutProblem problem = _state.Problem;
        float[]? weights = problem.Source.DataWeights;
        int* observed = Observed(parity);
        int firstPixel = (row * _state.Layout.Width) + parity;
        for (int x = (firstColumn + 1 - parity) / 2; (2 * x) + parity < endColumn; x++)
        {
            float weight = weights is null ? 1 : weights[firstPixel + (2 * x)];
            int level = levels.At(x);
            if (level > 0 && level < problem.Levels)
                Slopes[x] = SlopeTable.Narrow(problem.Slope(level, observed[x], weight));
        }
    }

    [MethodImpl(Kernel.Hot)]
    private void AddWalls(Levels levels)
    {
        int* slopes = Slopes;
        T first = Splat<T>(1);
        T last = Splat<T>(_state.Problem.Levels - 1);
        T wall = Splat<T>(Wall);
        for (nint x = 0, end = _state.Layout.Columns; x < end; x += Count<T>())
        {
            T level = levels.At<T>(x);
            T slope = Select(level > last, wall, Load<T>(slopes + x));
            Store(slopes + x, Select(level < first, -wall, slope));
        }
    }

    /// <summary>The level in question, for each pixel of half a row.</summary>
    private readonly struct Levels(int* labels, int keep, int add)
    {
        [MethodImpl(Jit.Inline)]
        public int At(nint x) => (labels[x] & keep) + add;

        [MethodImpl(Jit.Inline)]
        public TLanes At<TLanes>(nint x)
            where TLanes : unmanaged, IVector<TLanes> =>
            (Load<TLanes>(labels + x) & Splat<TLanes>(keep)) + Splat<TLanes>(add);
    }
}
