using System.Runtime.CompilerServices;
using TvDenoise.Solver.Vectors;
using static TvDenoise.Solver.Vectors.Simd;

namespace TvDenoise.Solver.Exact;

/// <summary>Sets the heights at the start of a stage.</summary>
internal static unsafe class StageStart<T>
    where T : unmanaged, IVector<T>
{
    /// <summary>The observed levels in fixed point: the heights while nothing flows.</summary>
    public static void SetToObserved(FlowGrid grid, CutProblem problem, Workers workers) =>
        grid.Layout.ForBands(workers, (first, end, _) => SetToObserved(grid, problem, first, end));

    /// <summary>Just under the middle of a level, so that a tie falls to the lower of two.</summary>
    [MethodImpl(Jit.Inline)]
    public static T HeightOf(T level, int fractionBits) =>
        (level * Splat<T>(1 << fractionBits)) + Splat<T>((1 << (fractionBits - 1)) - 1);

    [MethodImpl(Kernel.Hot)]
    private static void SetToObserved(FlowGrid grid, CutProblem problem, int first, int end)
    {
        Plane observed = problem.Observed;
        int bits = problem.FractionBits;
        nint half = grid.Layout.Half;
        for (int row = first; row < end; row++)
        {
            int* even = grid.Heights + grid.Layout.RowStart(row);
            fixed (int* samples = observed.Row(row))
                Lanes.Split(samples, observed.Width, even, even + half);
            for (int* at = even, stop = even + grid.Layout.Columns; at < stop; at += Count<T>())
            {
                Store(at, HeightOf(Load<T>(at), bits));
                Store(at + half, HeightOf(Load<T>(at + half), bits));
            }
        }
    }

    /// <summary>The excess, less 1, at the level that a bit would raise each label to.</summary>
    [MethodImpl(Kernel.Hot)]
    public static void SetToExcess(SolverState state, int bit, int first, int end, int slot)
    {
        var terms = new RowTerms<T>(state, slot);
        int* inflows = terms.Inflows;
        int* slopes = terms.Slopes;
        T one = Splat<T>(1);
        for (int row = first; row < end; row++)
        {
            terms.ReadObserved(row);
            for (int parity = 0; parity < 2; parity++)
            {
                terms.FindInflows(row, parity);
                terms.FindSlopes(row, parity, keep: -1, add: 1 << bit);
                int* heights = state.Grid.Heights + state.Layout.RowStart(row, parity);
                for (nint x = 0, columns = state.Layout.Columns; x < columns; x += Count<T>())
                    Store(heights + x, Load<T>(inflows + x) - Load<T>(slopes + x) - one);
            }
        }
    }
}
