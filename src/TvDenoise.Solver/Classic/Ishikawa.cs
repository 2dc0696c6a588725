using TvDenoise.Solver.MaxFlow;

namespace TvDenoise.Solver.Classic;

/// <summary>Ishikawa's layered graph for Chambolle's energy F1 (section 3.4): every level in one cut.</summary>
/// <remarks>Unlimited arcs from each layer to the one below keep the levels nested, so the fidelity need not be convex.</remarks>
internal static class Ishikawa
{
    public static double BytesFor(double pixels, int directions, int levels) =>
        Network.BytesFor(pixels * (levels - 1), pixels * (levels - 1) * (directions + 1));

    public static Solution Solve(CutProblem problem, Plane result, MaxFlowAlgorithm algorithm, CancellationToken token)
    {
        int pixels = result.Count, nodes = checked(pixels * (result.Levels - 1));
        var network = new Network(nodes, checked(nodes * (problem.Problem.Stencil.Directions.Length + 1)));
        network.Reset(nodes);
        for (int level = 1; level < result.Levels; level++)
        {
            int first = (level - 1) * pixels;
            PixelNetwork.AddLevel(network, problem, level, first, token);
            for (int node = first; level > 1 && node < first + pixels; node++)
                network.Connect(node, node - pixels, Network.Unlimited, 0);
        }

        var cut = new MinimumCut(network, algorithm);
        Array.Clear(result.Samples, 0, pixels);
        foreach (int node in cut.Find(token))
            result.Samples[node % pixels]++;
        return new Solution(result, cut.AllProved, cut.Count);
    }
}
