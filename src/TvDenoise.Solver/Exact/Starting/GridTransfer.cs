using System.Runtime.CompilerServices;
using TvDenoise.Solver.Vectors;
using static TvDenoise.Solver.Vectors.Simd;

namespace TvDenoise.Solver.Exact;

/// <summary>Carries heights down to a grid of half the size, and its flows back up.</summary>
/// <remarks>
/// A coarse node stands for a block of 2 x 2 pixels, or 2 x 2 x 2. Its flow in a direction is
/// sent from each pixel of the block along two fine edges, to the same pixel of the next block.
/// A fine edge so carries two coarse flows, which is why those have half of its capacity.
/// </remarks>
internal sealed unsafe class GridTransfer<T>(SolverState state, FlowGrid fine, FlowGrid coarse)
    where T : unmanaged, IVector<T>
{
    private readonly GridLayout _fine = fine.Layout;
    private readonly GridLayout _coarse = coarse.Layout;
    private readonly int _pagesPerBlock = fine.Layout.Depth > 1 ? 2 : 1;

    /// <summary>Gives the coarse grid the means of the heights, and half of the capacities.</summary>
    public void Restrict(Workers workers)
    {
        coarse.SetCapacities(new Halves(this), workers);
        _coarse.ForBands(workers, AverageHeights);
    }

    /// <summary>Sets the fine flows, and adds their inflows to the fine heights.</summary>
    public void Prolong(Workers workers)
    {
        _fine.ForBands(workers, SpreadFlows);
        _fine.ForBands(workers, AddInflows);
    }

    [MethodImpl(Jit.Inline)]
    private int FirstFineRow(int coarseRow)
    {
        int page = Math.DivRem(coarseRow, _coarse.Height, out int y);
        return (page * _pagesPerBlock * _fine.Height) + (2 * y);
    }

    [MethodImpl(Jit.Inline)]
    private int HalfCapacity(int direction, int x, int row)
    {
        if (fine.IsUniform)
            return fine.UniformCapacities[direction] / 2;

        // Of the two fine edges on the way from the block's first pixel, the narrower.
        int* capacities = fine.Capacities(direction) + _fine.Node(2 * x, FirstFineRow(row));
        return Math.Min(capacities[0], capacities[_fine.Offset(direction, parity: 0, sign: 1)]) / 2;
    }

    [MethodImpl(Kernel.Hot)]
    private void AverageHeights(int first, int end, int slot)
    {
        int* means = state.Scratch(slot);
        int halvings = 1 + _pagesPerBlock;
        nint odd = _fine.Half;
        nint below = _fine.Stride;
        for (int row = first; row < end; row++)
        {
            for (int page = 0; page < _pagesPerBlock; page++)
            {
                int* even = fine.Heights + _fine.RowStart(FirstFineRow(row) + (page * _fine.Height));
                for (nint x = 0, columns = _fine.Columns; x < columns; x += Count<T>())
                {
                    T upper = Load<T>(even + x) + Load<T>(even + odd + x);
                    T lower = Load<T>(even + below + x) + Load<T>(even + below + odd + x);
                    T sum = page == 0 ? default : Load<T>(means + x);
                    Store(means + x, sum + upper.Halve(halvings) + lower.Halve(halvings));
                }
            }

            int* target = coarse.Heights + _coarse.RowStart(row);
            Lanes.Split(means, _coarse.Width, target, target + _coarse.Half);
        }
    }

    [MethodImpl(Kernel.Hot)]
    private void SpreadFlows(int first, int end, int slot)
    {
        // A step to the side reads one node before or after these rows.
        int* own = state.Scratch(slot);
        int* behind = own + (2 * state.ScratchStride);
        new Span<int>(own, 4 * state.ScratchStride).Clear();
        fine.ClearFlows(first, end);
        for (int row = first; row < end; row++)
        {
            int page = Math.DivRem(row, _fine.Height, out int y);
            for (int direction = 0; direction < _fine.Directions.Length; direction++)
            {
                if (!_fine.HasEdges(row, direction))
                    continue;
                Direction step = _fine.Directions[direction];
                ReadCoarseFlows(direction, y, page, own);
                ReadCoarseFlows(direction, y - step.Y, page - step.Z, behind);
                for (int parity = 0; parity < 2; parity++)
                {
                    int blocksAside = (parity - step.X) >> 1;
                    SetToSum(own, behind + blocksAside, fine.Run(row, (2 * direction) + parity));
                }
            }
        }
    }

    /// <summary>The flows of the blocks that a fine row lies in, in the order of their columns.</summary>
    [MethodImpl(Kernel.Hot)]
    private void ReadCoarseFlows(int direction, int y, int page, int* target)
    {
        bool inside = (uint)(y >> 1) < _coarse.Height && (uint)(page >> 1) < _coarse.Depth;
        if (!inside)
        {
            new Span<int>(target, _coarse.Width).Clear();
            return;
        }

        int coarseRow = ((page >> 1) * _coarse.Height) + (y >> 1);
        int* even = coarse.Flows(direction) + _coarse.RowStart(coarseRow);
        Lanes.Merge(even, even + _coarse.Half, target, _coarse.Width);
    }

    [MethodImpl(Jit.Inline)]
    private void SetToSum(int* own, int* behind, EdgeRun run)
    {
        for (nint x = 0, columns = _fine.Columns; x < columns; x += Count<T>())
        {
            T capacity = Load<T>(run.Capacities + x);
            Store(run.Flows + x, Clamp(Load<T>(own + x) + Load<T>(behind + x), -capacity, capacity));
        }
    }

    [MethodImpl(Kernel.Hot)]
    private void AddInflows(int first, int end, int slot)
    {
        for (int row = first; row < end; row++)
        {
            for (int parity = 0; parity < 2; parity++)
            {
                int* heights = fine.Heights + _fine.RowStart(row, parity);
                RowTerms<T>.AddInflows(fine, row, parity, heights, heights);
            }
        }
    }

    private readonly struct Halves(GridTransfer<T> transfer) : ICapacities
    {
        [MethodImpl(Jit.Inline)]
        public int Of(int direction, int x, int row) => transfer.HalfCapacity(direction, x, row);
    }
}
