using TvDenoise.Solver.MaxFlow;

namespace TvDenoise.Solver.Classic;

/// <summary>Rustad, section 6.7: push-relabel down through the levels, keeping its preflow and labels.</summary>
/// <remarks>A lower level only adds excess, which opens no new path to the sink, so the labels stay valid and the source side only grows.</remarks>
internal static class Parametric
{
    public static Solution Solve(CutProblem problem, Plane result, MaxFlowAlgorithm rule, CancellationToken token)
    {
        Network network = PixelNetwork.Allocate(problem.Problem);
        network.Reset(result.Count);
        int top = result.Levels - 1;
        PixelNetwork.AddLevel(network, problem, top, 0, token);
        var flow = new PushRelabel(network, rule);
        flow.Maximize(token);

        Array.Clear(result.Samples, 0, result.Count);
        var placed = new bool[result.Count];
        var joined = new List<int>();
        bool maximal = true;
        for (int level = top; level >= 1; level--)
        {
            token.ThrowIfCancellationRequested();
            for (int pixel = 0; level < top && pixel < result.Count; pixel++)
            {
                if (!placed[pixel])
                    network.Supply(pixel, problem.Slope(pixel, level + 1) - problem.Slope(pixel, level));
            }

            flow.Resume(token);
            maximal &= network.MarkSourceSide(placed, joined);
            foreach (int pixel in joined)
                result.Samples[pixel] = level;
        }

        return new Solution(result, maximal && network.IsFeasible(), top);
    }
}
