using System.Runtime.CompilerServices;
using TvDenoise.Solver.Vectors;
using static TvDenoise.Solver.Vectors.Simd;

namespace TvDenoise.Solver.Exact;

/// <summary>One relaxation of the whole problem, whose flows start every one-bit stage.</summary>
/// <remarks>
/// Huber is L2 on an observation whose outliers have been drawn in to the threshold, and L1
/// is nearly Huber with a small one. So this relaxes as for L2, coarse start and all, and
/// draws the outliers in between rounds. The stages then have only local work left, as they have
/// around the holes of a mask, which this takes no notice of.
/// </remarks>
internal sealed unsafe class QuadraticStart<T>
    where T : unmanaged, IVector<T>
{
    /// <summary>With fewer levels there are too few stages to share the cost.</summary>
    private const int LeastLevels = 16;

    /// <summary>The threshold that stands in for L1, where white is 255.</summary>
    private const double ThresholdForL1 = 4;

    private const int BitsForL1 = 8;
    private const int MostRounds = 12;

    /// <summary>The outliers have settled when fewer than this share of pixels still move far.</summary>
    private const double SettledShare = 0.02;

    private const int FarMovesPerThreshold = 8;

    /// <summary>Keeps a full edge full through the rounding of floats.</summary>
    private const double Margin = 1.00001;

    private readonly SolverState _state;
    private readonly GridLayout _layout;
    private readonly CutProblem _quadratic;
    private readonly double _slopeRatio;

    /// <summary>In the fixed point of the heights.</summary>
    private readonly int _threshold;

    /// <summary>Heights that differ only below this bit are level enough.</summary>
    private readonly int _shift;

    private int _moved;

    private QuadraticStart(SolverState state, double curvedWithin)
    {
        Problem source = state.Problem.Source;
        bool isL1 = curvedWithin == 0;
        double threshold = isL1 ? ThresholdForL1 : curvedWithin;
        _state = state;
        _layout = state.Layout;
        _slopeRatio = isL1 ? 2 * threshold : 1;
        _quadratic = new CutProblem(source with
        {
            Fidelity = Fidelity.L2,
            Beta = source.Beta * _slopeRatio,
            Levels = source.Observed.Levels,
        });
        double inUnits = threshold / source.Observed.Step * (1L << _quadratic.FractionBits);
        _threshold = (int)Math.Min(inUnits, CutProblem.Headroom);

        // The stand-in for L1 is only near it, so its finest levels are not worth settling.
        int fineBits = isL1 ? Bits.Highest(source.Observed.Levels) - BitsForL1 : 0;
        _shift = _quadratic.FractionBits + Math.Max(0, fineBits);
    }

    /// <returns>The sweeps, or 0 where such a start would not pay and the flows are not set.</returns>
    public static int TryRun(SolverState state, Relaxation<T> relaxation, Workers workers)
    {
        CutProblem problem = state.Problem;
        if (problem.Fidelity.CurvedWithin is not double curvedWithin || problem.Levels < LeastLevels)
            return 0;
        return new QuadraticStart<T>(state, curvedWithin).Run(relaxation, workers);
    }

    private int Run(Relaxation<T> relaxation, Workers workers)
    {
        FlowGrid grid = _state.Grid;
        grid.SetCapacities(_quadratic, workers);
        StageStart<T>.SetToObserved(grid, _quadratic, workers);
        if (!_state.Problem.HasStraightSlopes && !CoarseStart.IsCalm(grid))
            return 0;

        CoarseStart.Run<T>(_state, grid, _state.Spare, _shift, workers);
        bool settled = _threshold == CutProblem.Headroom;
        for (int round = 0; round < MostRounds && !settled; round++)
        {
            relaxation.Smooth();
            _moved = 0;
            _layout.ForBands(workers, DrawInOutliers);
            settled = _moved < SettledShare * _layout.Pixels;
        }

        int sweeps = relaxation.Run(_shift);
        grid.SetCapacities(_state.Problem, workers);
        _layout.ForBands(workers, RescaleFlows);
        return sweeps;
    }

    /// <summary>Moves each height by the gap between its inflow and Huber's slope there.</summary>
    [MethodImpl(Kernel.Hot)]
    private void DrawInOutliers(int first, int end, int slot)
    {
        var terms = new RowTerms<T>(_state, slot);
        int* inflows = terms.Inflows;
        T limit = Splat<T>(_threshold);
        T far = Splat<T>(_threshold / FarMovesPerThreshold);
        int moved = 0;
        for (int row = first; row < end; row++)
        {
            terms.ReadObserved(row);
            for (int parity = 0; parity < 2; parity++)
            {
                terms.FindInflows(row, parity);
                int* observed = terms.Observed(parity);
                int* heights = _state.Grid.Heights + _layout.RowStart(row, parity);
                for (nint x = 0, columns = _layout.Columns; x < columns; x += Count<T>())
                {
                    T height = Load<T>(heights + x);
                    T resting = StageStart<T>.HeightOf(Load<T>(observed + x), _quadratic.FractionBits);
                    T gap = Load<T>(inflows + x) - Clamp(height - resting, -limit, limit);
                    Store(heights + x, height + gap);
                    moved += (Abs(gap) > far).ToBits() & 1;
                }
            }
        }

        // Only the first lane of each vector was counted, which is never padding.
        Interlocked.Add(ref _moved, moved * Count<T>());
    }

    [MethodImpl(Kernel.Hot)]
    private void RescaleFlows(int first, int end, int slot)
    {
        FlowGrid grid = _state.Grid;
        var factor = (float)(Margin * _state.Problem.Scale / (_quadratic.Scale * _slopeRatio));
        for (int row = first; row < end; row++)
        {
            for (int index = 0; index < grid.RunCount; index++)
            {
                EdgeRun run = grid.Run(row, index);
                for (nint x = 0, columns = _layout.Columns; x < columns; x += Count<T>())
                {
                    T capacity = Load<T>(run.Capacities + x);
                    T flow = Load<T>(run.Flows + x).Scale(factor);
                    Store(run.Flows + x, Clamp(flow, -capacity, capacity));
                }
            }
        }
    }
}
