using TvDenoise.Solver.Classic;
using TvDenoise.Solver.Exact;
using TvDenoise.Solver.Iterative;

namespace TvDenoise.Solver;

/// <summary>Hands a problem to the method that was asked for.</summary>
internal static class Methods
{
    private const int NarrowWidth = 16;

    public static Solution Solve(Problem problem, Plane result, MethodOptions options, Workers workers)
    {
        if (options.IsDual)
            return DualMethod.Solve([problem], [result], options, workers)[0];
        if (options.Method == TvMethod.GradientDescent)
            return GradientDescent.Solve(problem, result, options, workers.Token);
        if (options.Method == TvMethod.Exact && problem is { Observed: { Width: < NarrowWidth, Depth: 1 } narrow, DataWeights: null, EdgeWeights: null } && narrow.Height > 8 * NarrowWidth)
            return SolveTransposed(problem, result, workers);
        var cuts = new CutProblem(problem);
        if (options.Method == TvMethod.Annealing)
            return Annealing.Solve(cuts, result, options.IterationLimit, options.Seed, workers.Token);

        Solution smallest = SolveExactly(cuts, result, options, workers);
        return HoleFill.Center(cuts, smallest, holes => SolveExactly(holes, holes.Problem.NewResult(), new MethodOptions(), workers));
    }

    /// <summary>The working memory for one plane, besides the observation and the result.</summary>
    public static double BytesFor(double pixels, int directions, int levels, MethodOptions options) => options.Method switch
    {
        TvMethod.Exact => pixels * FlowGrid.BytesPerNode(directions),
        TvMethod.Ishikawa => Ishikawa.BytesFor(pixels, directions, levels),
        _ when options.UsesNetwork => PixelNetwork.BytesFor(pixels, directions),
        _ => pixels * 8 * (1 + directions),
    };

    /// <summary>The fast solver works along rows, so it takes a tall strip lying down. Every flat stencil is its own transpose.</summary>
    private static Solution SolveTransposed(Problem problem, Plane result, Workers workers)
    {
        Problem turned = problem with { Observed = problem.Observed.TransposeInto(new int[result.Count]) };
        Solution solution = SolveExactly(new CutProblem(turned), turned.NewResult(), new MethodOptions(), workers);
        return new Solution(solution.Result.TransposeInto(result.Samples), solution.IsExact, solution.Iterations);
    }

    private static Solution SolveExactly(CutProblem problem, Plane result, MethodOptions options, Workers workers)
    {
        if (options.Method == TvMethod.Exact)
        {
            // A Beta too large for 32 bits nearly always flattens the picture. If it does not, 64 bits must do it.
            Solution solution = ExactSolver.Solve(problem, result, workers);
            if (solution.IsExact || problem.IsNarrow)
                return solution;
        }

        return options.Method switch
        {
            TvMethod.LevelByLevel => LevelByLevel.Solve(problem, result, options.Algorithm, workers.Token),
            TvMethod.Parametric => Parametric.Solve(problem, result, options.Algorithm, workers.Token),
            TvMethod.Ishikawa => Ishikawa.Solve(problem, result, options.Algorithm, workers.Token),
            _ => DivideAndConquer.Solve(problem, result, options.Algorithm, workers.Token),
        };
    }
}
