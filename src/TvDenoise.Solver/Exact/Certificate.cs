using System.Runtime.CompilerServices;
using TvDenoise.Solver.Vectors;
using static TvDenoise.Solver.Vectors.Simd;

namespace TvDenoise.Solver.Exact;

/// <summary>Step 4: proves the labels from the flows and the observation, and writes them out.</summary>
/// <remarks>
/// The flow must be feasible and fill every edge between unequal labels from high to low, and
/// each pixel's inflow must lie between the fidelity's slopes on either side of its label.
/// The flow is then a dual solution of the same energy. A label past the last level fails
/// there too, since no inflow reaches the wall that stands for its slope.
/// A one-bit stage has only the slope at the level that it cut. That proves its bit, given
/// the bits above, so those must still be the ones that the earlier stages wrote out.
/// </remarks>
internal sealed unsafe class Certificate<T>(
    SolverState state, Stage stage, bool isFirstStage, Plane result)
    where T : unmanaged, IVector<T>
{
    private readonly GridLayout _layout = state.Layout;
    private volatile bool _failed;

    /// <summary>Once every row has been checked.</summary>
    public bool Holds => !_failed;

    [MethodImpl(Kernel.Hot)]
    public void Check(int first, int end, int slot)
    {
        var terms = new RowTerms<T>(state, slot);
        for (int row = first; row < end; row++)
        {
            bool labelsAreSound = WriteOut(row, terms.SpareRow);
            if (!labelsAreSound || !EdgesHold(row) || !BorderIsDry(row) || !PixelsHold(row, terms))
                _failed = true;
        }
    }

    /// <returns>Whether the labels differ from the result in the stage's own bits alone.</returns>
    [MethodImpl(Kernel.Hot)]
    private bool WriteOut(int row, int* labels)
    {
        int width = _layout.Width;
        int* even = state.Labels + _layout.RowStart(row);
        Lanes.Merge(even, even + _layout.Half, labels, width);
        fixed (int* proved = result.Row(row))
        {
            int whole = width & -Count<T>();
            return Extend<T>(labels, proved, 0, whole)
                && Extend<SingleLane>(labels, proved, whole, width);
        }
    }

    [MethodImpl(Kernel.Hot)]
    private bool Extend<TLanes>(int* labels, int* proved, nint first, nint end)
        where TLanes : unmanaged, IVector<TLanes>
    {
        TLanes ownBits = Splat<TLanes>((2 << stage.TopBit) - (1 << stage.LowBit));
        TLanes faults = default;
        for (nint x = first; x < end; x += Count<TLanes>())
        {
            TLanes label = Load<TLanes>(labels + x);
            TLanes before = isFirstStage ? default : Load<TLanes>(proved + x);
            faults |= label.AndNot(ownBits) - before;
            Store(proved + x, label);
        }

        return IsZero(faults);
    }

    [MethodImpl(Kernel.Hot)]
    private bool EdgesHold(int row)
    {
        FlowGrid grid = state.Grid;
        T faults = default;
        for (int index = 0; index < grid.RunCount; index++)
        {
            if (!grid.Has(row, index))
                continue;
            EdgeRun run = grid.Run(row, index);
            int* near = state.Labels + run.Node;
            for (nint x = 0, columns = _layout.Columns; x < columns; x += Count<T>())
            {
                T a = Load<T>(near + x);
                T b = Load<T>(near + run.Offset + x);
                T capacity = Load<T>(run.Capacities + x);
                T least = Select(a > b, capacity, -capacity);
                T most = Select(a < b, -capacity, capacity);
                T flow = Load<T>(run.Flows + x);
                faults |= flow - Clamp(flow, least, most);
            }
        }

        return IsZero(faults);
    }

    /// <summary>Inflows are summed without regard to the border, so nothing may flow there.</summary>
    [MethodImpl(Kernel.Hot)]
    private bool BorderIsDry(int row)
    {
        FlowGrid grid = state.Grid;
        nint start = _layout.RowStart(row);
        nint before = row == 0 ? start : 0;
        nint toNextRow = (row + 1 < _layout.Rows ? _layout.RowStart(row + 1) : _layout.Half) - start;
        T faults = default;
        for (int index = 0; index < grid.RunCount; index++)
        {
            int* flows = grid.Run(row, index).Flows;
            for (nint x = -before; x < 0; x += Count<T>())
                faults |= Load<T>(flows + x);
            for (nint x = grid.Has(row, index) ? _layout.Columns : 0; x < toNextRow; x += Count<T>())
                faults |= Load<T>(flows + x);
        }

        return IsZero(faults);
    }

    [MethodImpl(Kernel.Hot)]
    private bool PixelsHold(int row, RowTerms<T> terms)
    {
        int bit = stage.IsOneBit ? 1 << stage.LowBit : 0;
        bool holds = true;
        terms.ReadObserved(row);
        for (int parity = 0; parity < 2; parity++)
        {
            int* labels = state.Labels + _layout.RowStart(row, parity);
            terms.FindInflows(row, parity);
            terms.FindSlopes(row, parity, keep: ~bit, add: bit);
            holds &= NoneBelow(terms.Inflows, terms.Slopes, labels, bit, bit);
            if (!stage.IsOneBit)
                terms.FindSlopes(row, parity, keep: -1, add: 1);
            holds &= NoneBelow(terms.Slopes, terms.Inflows, labels, bit, 0);
        }

        return holds;
    }

    /// <summary>Whether values reach their floors, for the pixels where label &amp; mask is match.</summary>
    [MethodImpl(Kernel.Hot)]
    private bool NoneBelow(int* values, int* floors, int* labels, int mask, int match)
    {
        // No pixel passes for the border: WriteOut rejects a negative label.
        T masks = Splat<T>(mask | int.MinValue);
        T matches = Splat<T>(match);
        T faults = default;
        for (nint x = 0, columns = _layout.Columns; x < columns; x += Count<T>())
        {
            T applies = (Load<T>(labels + x) & masks).IsEqualTo(matches);
            faults |= applies & (Load<T>(values + x) < Load<T>(floors + x));
        }

        return IsZero(faults);
    }

    [MethodImpl(Jit.Inline)]
    private static bool IsZero<TLanes>(TLanes value)
        where TLanes : unmanaged, IVector<TLanes> =>
        value.IsEqualTo(default).ToBits() == (1 << Count<TLanes>()) - 1;
}
