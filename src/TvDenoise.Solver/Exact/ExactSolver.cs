using System.Numerics;
using TvDenoise.Solver.Vectors;

namespace TvDenoise.Solver.Exact;

/// <summary>The fast solver, with the widest vectors that suit the machine and the picture.</summary>
internal static class ExactSolver
{
    /// <summary>Padding of up to this many nodes is no burden, however small the picture.</summary>
    private const int FreePadding = 1 << 17;

    /// <param name="result">Receives the smallest minimiser.</param>
    public static Solution Solve(
        CutProblem problem, Plane result, Workers workers, InjectedFault? fault)
    {
#if NET
        if (WideVector.IsSupported && Suits<WideVector>(result, nodesPerPixel: 1.5))
            return ExactSolver<WideVector>.Solve(problem, result, workers, fault);
#endif
        return Vector.IsHardwareAccelerated && Suits<NativeVector>(result, nodesPerPixel: 3)
            ? ExactSolver<NativeVector>.Solve(problem, result, workers, fault)
            : ExactSolver<SingleLane>.Solve(problem, result, workers, fault);
    }

    /// <summary>Rows are padded to whole vectors, which multiplies a narrow picture's memory.</summary>
    private static bool Suits<T>(Plane plane, double nodesPerPixel)
        where T : unmanaged
    {
        long nodes = GridLayout.NodesPerRow(plane.Width, Simd.Count<T>()) * plane.Rows;
        return nodes <= (nodesPerPixel * plane.Count) + FreePadding;
    }
}

/// <summary>Start, relax, cut, certify.</summary>
/// <remarks>The first two only save time. Cutting makes the result exact, and certifying proves it.</remarks>
internal sealed unsafe class ExactSolver<T>
    where T : unmanaged, IVector<T>
{
    private readonly SolverState _state;
    private readonly Workers _workers;
    private readonly Relaxation<T> _relaxation;

    private ExactSolver(SolverState state, Workers workers)
    {
        _state = state;
        _workers = workers;
        _relaxation = new Relaxation<T>(state.Grid, state.EarlierFlows, workers);
    }

    public static Solution Solve(
        CutProblem problem, Plane result, Workers workers, InjectedFault? fault)
    {
        var layout = new GridLayout(
            result.Width, result.Height, result.Depth, problem.Directions, Simd.Count<T>());
        long coarseBytes = CoarseStart.BytesFor(layout, problem.HasUniformEdges);
        using var state = new SolverState(problem.WithoutIdleBits(), layout, coarseBytes, workers);
        return new ExactSolver<T>(state, workers).Run(result, fault);
    }

    private Solution Run(Plane result, InjectedFault? fault)
    {
        Stage[] stages = Stage.AllOf(_state.Problem);
        var cut = new Cut<T>(_state, _workers);
        int sweeps = stages[0].IsOneBit ? StartBitByBit(stages[0]) : 0;
        foreach (Stage stage in stages)
        {
            sweeps += stage.IsOneBit
                ? _relaxation.RunWithin(_state.Labels, stage, _state.Problem.HasFewBits)
                : RelaxAllBits(stage);
            cut.Run(stage);
            if (fault?.AfterBit == stage.LowBit)
                Inject(fault);
            var certificate = new Certificate<T>(_state, stage, stage == stages[0], result);
            CertifyAndStartNext(certificate, stage);
            if (!certificate.Holds)
                return new Solution(result, isExact: false, sweeps);
        }

        return new Solution(result, isExact: true, sweeps);
    }

    private int RelaxAllBits(Stage stage)
    {
        FlowGrid grid = _state.Grid;
        grid.SetCapacities(_state.Problem, _workers);
        StageStart<T>.SetToObserved(grid, _state.Problem, _workers);
        CoarseStart.Run<T>(_state, grid, _state.Spare, stage.Shift, _workers);
        return _relaxation.Run(stage.Shift);
    }

    /// <returns>The sweeps that this took.</returns>
    private int StartBitByBit(Stage top)
    {
        int sweeps = QuadraticStart<T>.TryRun(_state, _relaxation, _workers);
        if (sweeps == 0)
        {
            _state.Grid.SetCapacities(_state.Problem, _workers);
            _state.Layout.ForBands(_workers, (first, end, _) => _state.Grid.ClearFlows(first, end));
        }

        _state.Layout.ForBands(_workers, (first, end, slot) =>
        {
            Labeling<T>.Clear(_state, first, end);
            StageStart<T>.SetToExcess(_state, top.TopBit, first, end, slot);
        });
        return sweeps;
    }

    /// <summary>Both read the same rows, so they take each band while it is in cache.</summary>
    private void CertifyAndStartNext(Certificate<T> certificate, Stage stage) =>
        _state.Layout.ForBands(_workers, (first, end, slot) =>
        {
            certificate.Check(first, end, slot);
            if (stage.LowBit > 0)
                StageStart<T>.SetToExcess(_state, stage.LowBit - 1, first, end, slot);
        });

    private void Inject(InjectedFault fault)
    {
        int row = Math.DivRem(fault.Pixel, _state.Layout.Width, out int x);
        fault.Spoil(ref _state.Labels[_state.Layout.Node(x, row)], _state.Problem.Levels);
    }
}
