using static TvDenoise.Solver.MaxFlow.Network;

namespace TvDenoise.Solver.MaxFlow;

/// <summary>Edmonds and Karp: a new breadth-first search for each augmenting path, so that every path is a shortest one.</summary>
internal sealed class EdmondsKarp(Network network) : IMaxFlow
{
    private const int Unseen = -2;

    private readonly int[] _arrival = new int[network.Excess.Length];
    private readonly int[] _queue = new int[network.Excess.Length];

    public void Maximize(CancellationToken token)
    {
        for (int end; (end = NearestDeficit()) != None;)
        {
            token.ThrowIfCancellationRequested();
            long amount = -network.Excess[end];
            int start = end;
            for (; _arrival[start] != None; start = network.Head[_arrival[start] ^ 1])
                amount = Math.Min(amount, network.Residual[_arrival[start]]);
            amount = Math.Min(amount, network.Excess[start]);
            for (int node = end; node != start; node = network.Head[_arrival[node] ^ 1])
                network.Push(_arrival[node], amount);
            network.Excess[start] -= amount;
            network.Excess[end] += amount;
        }
    }

    private int NearestDeficit()
    {
        int queued = 0;
        for (int node = 0; node < network.NodeCount; node++)
        {
            _arrival[node] = network.Excess[node] > 0 ? None : Unseen;
            if (network.Excess[node] > 0)
                _queue[queued++] = node;
        }

        for (int next = 0; next < queued; next++)
        {
            for (int arc = network.FirstArc[_queue[next]]; arc != None; arc = network.NextArc[arc])
            {
                int head = network.Head[arc];
                if (network.Residual[arc] == 0 || _arrival[head] != Unseen)
                    continue;
                _arrival[head] = arc;
                if (network.Excess[head] < 0)
                    return head;
                _queue[queued++] = head;
            }
        }

        return None;
    }
}
