using TvDenoise.Solver.MaxFlow;

namespace TvDenoise.Solver.Classic;

/// <summary>Ishikawa's layered graph for Chambolle's energy F1 (section 3.4): one cut in all.</summary>
/// <remarks>
/// Unlimited arcs from each layer to the one below keep the levels nested, so the fidelity
/// need not be convex.
/// </remarks>
internal static class Ishikawa
{
    public static double BytesFor(double pixels, int directions, int levels)
    {
        double nodes = pixels * (levels - 1);
        return Network.BytesFor(nodes, nodes * (directions + 1));
    }

    public static Solution Solve(
        CutProblem problem,
        Plane result,
        MaxFlowAlgorithm algorithm,
        InjectedFault? fault,
        CancellationToken token)
    {
        var cut = new MinimumCut(Build(problem, token), algorithm, fault);
        Array.Clear(result.Samples, 0, result.Count);
        foreach (int node in cut.Find(token))
            result.Samples[node % result.Count]++;
        fault?.Spoil(ref result.Samples[fault.Pixel], result.Levels);
        return new Solution(result, cut.AllProved && IsCutOf(result, cut), cut.Count);
    }

    private static Network Build(CutProblem problem, CancellationToken token)
    {
        int pixels = problem.Observed.Count;
        int nodes = checked(pixels * (problem.Levels - 1));
        var network = new Network(nodes, checked(nodes * (problem.Directions.Length + 1)));
        network.Reset(nodes);
        for (int level = 1; level < problem.Levels; level++)
            PixelNetwork.AddLevel(network, problem, level, (level - 1) * pixels, token);
        for (int node = pixels; node < nodes; node++)
            network.Connect(node, node - pixels, Network.Unlimited, 0);
        return network;
    }

    /// <summary>Whether the finished labels stand for the very cut that was proved.</summary>
    private static bool IsCutOf(Plane result, MinimumCut cut)
    {
        int node = 0;
        for (int level = 1; level < result.Levels; level++)
        {
            for (int pixel = 0; pixel < result.Count; pixel++)
            {
                if (cut.OnSourceSide[node++] != (result.Samples[pixel] >= level))
                    return false;
            }
        }

        return result.IsWithinLevels();
    }
}
