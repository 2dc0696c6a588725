namespace TvDenoise.Solver.Exact;

/// <summary>The fast solver: relax, cut, certify. Relaxing only saves time; cutting makes the result exact, and certifying proves it.</summary>
internal static class ExactSolver
{
    /// <param name="result">Receives the smallest minimiser.</param>
    public static Solution Solve(CutProblem problem, Plane result, Workers workers)
    {
        using var grid = new FlowGrid(problem);
        grid.ResetFlows(workers);
        if (!problem.IsQuadratic)
            grid.ResetLabels(workers);
        var cut = new Cut(grid, workers);
        bool proved = true;
        int sweeps = 0;
        foreach (Stage stage in Stages(problem))
        {
            Heights.Set(grid, stage, workers);
            sweeps += Relax.Run(grid, stage, workers);
            if (problem.IsQuadratic)
                grid.ResetLabels(workers);
            cut.Run(stage);
            proved &= Certify.Holds(grid, stage, workers);
        }

        grid.Write(result, workers);

        // A proof under capacities that had to be cut down holds for the true ones only if it fills no edge.
        return new Solution(result, proved && (problem.IsNarrow || IsFlat(result)), sweeps);
    }

    public static Stage[] Stages(CutProblem problem)
    {
        int topBit = Bits.Highest(problem.Problem.Levels - 1);
        if (problem.IsQuadratic)
            return [Stage.AllBits(topBit, problem.FractionBits)];
        var stages = new Stage[topBit + 1];
        for (int bit = 0; bit <= topBit; bit++)
            stages[topBit - bit] = Stage.OneBit(bit);
        return stages;
    }

    private static bool IsFlat(Plane plane) => plane.Samples.Take(plane.Count).All(sample => sample == plane.Samples[0]);
}
