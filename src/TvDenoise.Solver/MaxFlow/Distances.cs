using static TvDenoise.Solver.MaxFlow.Network;

namespace TvDenoise.Solver.MaxFlow;

internal static class Distances
{
    /// <summary>Each node's number of residual arcs from the nearest deficit.</summary>
    /// <remarks>A node that reaches none gets the node count.</remarks>
    public static void ToSink(Network network, int[] distances, int[] queue)
    {
        int queued = 0;
        int unreachable = network.NodeCount;
        for (int node = 0; node < network.NodeCount; node++)
        {
            distances[node] = network.Excess[node] < 0 ? 0 : unreachable;
            if (network.Excess[node] < 0)
                queue[queued++] = node;
        }

        for (int next = 0; next < queued; next++)
        {
            for (int arc = network.FirstArc[queue[next]]; arc != None; arc = network.NextArc[arc])
            {
                int tail = network.Head[arc];
                if (distances[tail] != unreachable || network.Residual[arc ^ 1] == 0)
                    continue;
                distances[tail] = distances[queue[next]] + 1;
                queue[queued++] = tail;
            }
        }
    }
}
