using System.Globalization;
using TvDenoise.Solver.Classic;
using TvDenoise.Solver.Exact;

namespace TvDenoise.Solver;

/// <summary>Runs an exact method, and another if the first one's result fails its proof.</summary>
internal sealed class ExactMethods(MethodOptions options, Workers workers, InjectedFault? fault)
{
    // A plane this narrow and this tall is solved lying down.
    private const int StripWidth = 32;
    private const int StripHeight = 128;

    private const double Gigabyte = 1 << 30;

    public static Solution Solve(
        Problem problem, Plane result, MethodOptions options, Workers workers)
    {
        InjectedFault? fault = InjectedFault.For(problem.Observed, isSecondSolve: false);
        Solution first = new ExactMethods(options, workers, fault).Run(problem, result);
        if (first.IsExact)
            return first;

        fault = InjectedFault.For(problem.Observed, isSecondSolve: true);
        MethodOptions other = SecondChoice(options, problem.Fidelity);
        if (other.Method == TvMethod.DivideAndConquer)
            RequireMemoryForNetwork(problem, "Solving it again after a failed proof");
        Solution second = new ExactMethods(other, workers, fault).Run(problem, result);
        if (!second.IsExact)
            throw new ProofFailedException();
        return new Solution(result, isExact: true, second.Iterations) { WasSolvedAgain = true };
    }

    /// <summary>A method that shares no search with the one that failed.</summary>
    private static MethodOptions SecondChoice(MethodOptions failed, Fidelity fidelity)
    {
        if (failed.Method == TvMethod.Exact)
            return new MethodOptions(TvMethod.DivideAndConquer);
        if (fidelity.IsConvex)
            return new MethodOptions(TvMethod.Exact);

        // No other method takes this fidelity, so only the max-flow can change.
        MaxFlowAlgorithm other = failed.Algorithm == MaxFlowAlgorithm.BoykovKolmogorov
            ? MaxFlowAlgorithm.PushRelabelHighest
            : MaxFlowAlgorithm.BoykovKolmogorov;
        return failed with { MaxFlow = other };
    }

    private static void RequireMemoryForNetwork(Problem problem, string purpose)
    {
        int directions = problem.Stencil.Directions.Length;
        double bytes = PixelNetwork.BytesFor(problem.Observed.Count, directions);
        long total = PhysicalMemory.Query().Total;
        if (bytes <= total)
            return;
        string size = (total / Gigabyte).ToString("0.0#", CultureInfo.InvariantCulture);
        throw new InsufficientMemoryException(
            $"{purpose} needs more than the {size} GB of memory that this machine has.");
    }

    private static bool IsTallStrip(Problem problem) =>
        problem.Observed is { Width: < StripWidth, Height: > StripHeight, Depth: 1 }
        && problem is { DataWeights: null, EdgeWeights: null };

    private Solution Run(Problem problem, Plane result)
    {
        if (options.Method == TvMethod.Exact && IsTallStrip(problem))
            return RunTransposed(problem, result);
        var cuts = new CutProblem(problem);
        return HoleFill.Center(cuts, FindSmallest(cuts, result), FillHoles);
    }

    /// <summary>The fast solver works along rows. Every flat stencil is its own transpose.</summary>
    private Solution RunTransposed(Problem problem, Plane result)
    {
        Plane lying = problem.Observed.TransposeInto(new int[result.Count]);
        Problem turned = problem with { Observed = lying };
        Solution solution = FindSmallest(new CutProblem(turned), turned.NewResult());
        Plane upright = solution.Result.TransposeInto(result.Samples);
        return new Solution(upright, solution.IsExact, solution.Iterations);
    }

    /// <summary>Holes are convex under any fidelity, so one of the two quick methods serves.</summary>
    private Solution FillHoles(CutProblem holes)
    {
        bool divides = options.Method == TvMethod.DivideAndConquer;
        var quick = new ExactMethods(divides ? options : new MethodOptions(), workers, fault: null);
        return quick.FindSmallest(holes, holes.Source.NewResult());
    }

    private Solution FindSmallest(CutProblem problem, Plane result)
    {
        if (options.Method != TvMethod.Exact)
            return SolveOnNetwork(problem, result);
        Solution solution = ExactSolver.Solve(problem, result, workers, fault);

        // A Beta beyond 32 bits was cut down. Its proof holds for the true capacities only
        // if it needs no edge to be full, which is when the result is flat.
        if (!solution.IsExact || problem.IsNarrow || result.IsFlat())
            return solution;
        RequireMemoryForNetwork(problem.Source, "So large a `Beta`");
        return SolveOnNetwork(problem, result);
    }

    private Solution SolveOnNetwork(CutProblem problem, Plane result)
    {
        CancellationToken token = workers.Token;
        MaxFlowAlgorithm algorithm = options.Algorithm;
        if (options.Method == TvMethod.Ishikawa)
            return Ishikawa.Solve(problem, result, algorithm, fault, token);

        int cuts = options.Method switch
        {
            TvMethod.LevelByLevel => LevelByLevel.Solve(problem, result, algorithm, token),
            TvMethod.Parametric => Parametric.Solve(problem, result, algorithm, token),
            _ => DivideAndConquer.Solve(problem, result, algorithm, token),
        };
        fault?.Spoil(ref result.Samples[fault.Pixel], result.Levels);
        return new Solution(result, NetworkProof.Holds(problem, result, token, fault), cuts);
    }
}
