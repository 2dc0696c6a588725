using TvDenoise.Solver.MaxFlow;

namespace TvDenoise.Solver.Classic;

/// <summary>Darbon and Sigelle 2004: one independent minimum cut for each level, stacked.</summary>
/// <remarks>
/// The paper mends level sets that fail to nest. The smallest cuts always nest, so here there
/// is nothing to mend.
/// </remarks>
internal static class LevelByLevel
{
    /// <returns>The number of cuts.</returns>
    public static int Solve(
        CutProblem problem, Plane result, MaxFlowAlgorithm algorithm, CancellationToken token)
    {
        Network network = PixelNetwork.Allocate(problem);
        var cut = new MinimumCut(network, algorithm);
        Array.Clear(result.Samples, 0, result.Count);
        for (int level = 1; level < result.Levels; level++)
        {
            network.Reset(result.Count);
            PixelNetwork.AddLevel(network, problem, level, 0, token);
            foreach (int pixel in cut.Find(token))
                result.Samples[pixel]++;
        }

        return cut.Count;
    }
}
