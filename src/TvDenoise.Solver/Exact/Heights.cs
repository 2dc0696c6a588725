using System.Numerics;
using System.Runtime.CompilerServices;
using static TvDenoise.Solver.Lanes;

namespace TvDenoise.Solver.Exact;

/// <summary>Sets the heights at the start of a stage, and reads labels off them after its sweeps.</summary>
internal static unsafe class Heights
{
    public static void Set(FlowGrid grid, Stage stage, Workers workers) => workers.ForRows(grid.Rows, grid.Observed.Width, (first, end) =>
    {
        if (stage.IsOneBit)
            SetToExcess(grid, 1 << stage.TopBit, first, end);
        else
            SetToObserved(grid, stage.Shift, first, end);
    });

    /// <summary>Gives each pixel of a row the lowest label that its height allows.</summary>
    [MethodImpl(Jit.Hot)]
    public static void Label(FlowGrid grid, Stage stage, int row)
    {
        int last = grid.Problem.Levels - 1, bit = 1 << stage.TopBit, shift = stage.Shift;
        bool oneBit = stage.IsOneBit;
        Vector<int> lasts = new(last), bits = new(bit);
        for (int parity = 0; parity < 2; parity++)
        {
            int start = grid.RowStart(row) + (parity * grid.Half), count = grid.Columns(parity);
            int* heights = grid.Heights + start, labels = grid.Labels + start;
            nint x = 0;
            for (nint whole = Whole(count); x < whole; x += Count)
            {
                Vector<int> height = Load(heights + x);
                Store(labels + x, oneBit
                    ? Load(labels + x) | Vector.AndNot(bits, Vector.LessThan(height, Vector<int>.Zero))
                    : Clamp(ShiftRight(height, shift), Vector<int>.Zero, lasts));
            }

            for (; x < count; x++)
                labels[x] = oneBit ? labels[x] | (heights[x] < 0 ? 0 : bit) : Math.Clamp(heights[x] >> shift, 0, last);
        }
    }

    [MethodImpl(Jit.Hot)]
    private static void SetToObserved(FlowGrid grid, int shift, int first, int end)
    {
        // Just under the middle of the level, so that a tie between two levels falls to the lower.
        int unit = 1 << shift, middle = (unit / 2) - 1;
        Vector<int> units = new(unit), middles = new(middle);
        for (int row = first; row < end; row++)
        {
            int* even = grid.Heights + grid.RowStart(row);
            fixed (int* samples = grid.Observed.Row(row))
                Split(samples, grid.Observed.Width, even, even + grid.Half);
            for (int parity = 0; parity < 2; parity++)
            {
                int* heights = even + (parity * grid.Half);
                nint x = 0, count = grid.Columns(parity);
                for (nint whole = Whole((int)count); x < whole; x += Count)
                    Store(heights + x, (Load(heights + x) * units) + middles);
                for (; x < count; x++)
                    heights[x] = (heights[x] * unit) + middle;
            }
        }
    }

    [MethodImpl(Jit.Hot)]
    private static void SetToExcess(FlowGrid grid, int bit, int first, int end)
    {
        fixed (int* scratch = new int[RowTerms.ScratchLength(grid)])
        {
            var terms = new RowTerms(grid, scratch);
            for (int row = first; row < end; row++)
            {
                terms.ReadObserved(row);
                for (int parity = 0; parity < 2; parity++)
                {
                    terms.FindInflows(row, parity);
                    terms.FindSlopes(row, parity, -1, bit);
                    int* heights = grid.Heights + grid.RowStart(row) + (parity * grid.Half);
                    nint x = 0, count = grid.Columns(parity);
                    for (nint whole = Whole((int)count); x < whole; x += Count)
                        Store(heights + x, Load(terms.Inflows + x) - Load(terms.Slopes + x) - Vector<int>.One);
                    for (; x < count; x++)
                        heights[x] = terms.Inflows[x] - terms.Slopes[x] - 1;
                }
            }
        }
    }
}
