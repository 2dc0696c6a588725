using System.Runtime.CompilerServices;
using TvDenoise.Solver.Vectors;
using static TvDenoise.Solver.Vectors.Simd;

namespace TvDenoise.Solver.Exact;

/// <summary>Reads labels off the heights, for the cut to correct.</summary>
internal static unsafe class Labeling<T>
    where T : unmanaged, IVector<T>
{
    /// <summary>Sets every label to zero, and draws the border.</summary>
    [MethodImpl(Kernel.Hot)]
    public static void Clear(SolverState state, int first, int end)
    {
        GridLayout layout = state.Layout;
        layout.Fill(state.Labels, first, end, SolverState.Border);
        for (int row = first; row < end; row++)
        {
            for (int parity = 0; parity < 2; parity++)
            {
                int* labels = state.Labels + layout.RowStart(row, parity);
                new Span<int>(labels, layout.PixelsIn(parity)).Clear();
            }
        }
    }

    /// <summary>Adds the stage's bits: for each pixel, the lowest that its height allows.</summary>
    [MethodImpl(Kernel.Hot)]
    public static void AddBits(SolverState state, Stage stage, int first, int end)
    {
        GridLayout layout = state.Layout;
        bool oneBit = stage.IsOneBit;
        int shift = stage.Shift;
        T last = Splat<T>(state.Problem.Levels - 1);
        T bit = Splat<T>(1 << stage.TopBit);
        T zero = default;
        for (int row = first; row < end; row++)
        {
            for (int parity = 0; parity < 2; parity++)
            {
                int* heights = state.Grid.Heights + layout.RowStart(row, parity);
                int* labels = state.Labels + layout.RowStart(row, parity);
                for (nint x = 0, columns = layout.Columns; x < columns; x += Count<T>())
                {
                    // The border has all bits set, and so stays as it is.
                    T height = Load<T>(heights + x);
                    T bits = oneBit
                        ? bit.AndNot(height < zero)
                        : Clamp(height.ShiftRight(shift), zero, last);
                    Store(labels + x, Load<T>(labels + x) | bits);
                }
            }
        }
    }
}
