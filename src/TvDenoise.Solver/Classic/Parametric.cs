using TvDenoise.Solver.MaxFlow;

namespace TvDenoise.Solver.Classic;

/// <summary>Rustad, section 6.7: push-relabel down the levels, keeping preflow and labels.</summary>
/// <remarks>
/// A lower level only adds excess, which opens no new path to the sink. So the labels stay
/// valid and the source side only grows.
/// </remarks>
internal static class Parametric
{
    /// <returns>The number of cuts.</returns>
    public static int Solve(
        CutProblem problem, Plane result, MaxFlowAlgorithm rule, CancellationToken token)
    {
        Network network = PixelNetwork.Allocate(problem);
        network.Reset(result.Count);
        int top = result.Levels - 1;
        PixelNetwork.AddLevel(network, problem, top, 0, token);
        var flow = new PushRelabel(network, rule);
        flow.Maximize(token);

        Array.Clear(result.Samples, 0, result.Count);
        var placed = new bool[result.Count];
        var joined = new List<int>();
        for (int level = top; level >= 1; level--)
        {
            token.ThrowIfCancellationRequested();
            if (level < top)
                LowerTo(level, network, problem, placed);
            flow.Resume(token);
            network.MarkSourceSide(placed, joined);
            foreach (int pixel in joined)
                result.Samples[pixel] = level;
        }

        return top;
    }

    private static void LowerTo(int level, Network network, CutProblem problem, bool[] placed)
    {
        for (int pixel = 0; pixel < placed.Length; pixel++)
        {
            if (!placed[pixel])
                network.Supply(pixel, problem.Slope(pixel, level + 1) - problem.Slope(pixel, level));
        }
    }
}
