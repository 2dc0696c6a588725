namespace TvDenoise.Solver.Exact;

/// <summary>The fast solver: relax, cut, certify. Relaxing only saves time; cutting makes the result exact, and certifying proves it.</summary>
internal static unsafe class ExactSolver
{
    /// <param name="result">Receives the smallest minimiser.</param>
    public static Solution Solve(CutProblem problem, Plane result, Workers workers, InjectedFault? fault)
    {
        using var grid = new FlowGrid(problem);
        grid.ResetFlows(workers);
        if (!problem.IsQuadratic)
            grid.ResetLabels(workers);
        var cut = new Cut(grid, workers);
        int sweeps = 0;
        foreach (Stage stage in Stages(problem))
        {
            Heights.Set(grid, stage, workers);
            sweeps += Relax.Run(grid, stage, workers);
            if (problem.IsQuadratic)
                grid.ResetLabels(workers);
            cut.Run(stage);
            if (stage.LowBit == 0)
                fault?.Spoil(ref grid.Labels[grid.Node(fault.Pixel % result.Width, fault.Pixel / result.Width)], result.Levels);
            if (!Certify.Holds(grid, stage, result, workers))
                return new Solution(result, isExact: false, sweeps);
        }

        return new Solution(result, isExact: true, sweeps);
    }

    public static Stage[] Stages(CutProblem problem)
    {
        int topBit = Bits.Highest(problem.Levels - 1);
        if (problem.IsQuadratic)
            return [Stage.AllBits(topBit, problem.FractionBits)];
        var stages = new Stage[topBit + 1];
        for (int bit = 0; bit <= topBit; bit++)
            stages[topBit - bit] = Stage.OneBit(bit);
        return stages;
    }
}
