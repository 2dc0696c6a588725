using static TvDenoise.Solver.MaxFlow.Network;

namespace TvDenoise.Solver.MaxFlow;

/// <summary>A new breadth-first search for each augmenting path, so that each is shortest.</summary>
/// <remarks>
/// The source's arcs are filled one after the other. Searching from all at once would walk the
/// whole picture for each path.
/// </remarks>
internal sealed class EdmondsKarp(Network network) : IMaxFlow
{
    private const int Unseen = -2;

    private readonly int[] _arrival = new int[network.Excess.Length];
    private readonly int[] _queue = new int[network.Excess.Length];
    private int _queued;

    public void Maximize(CancellationToken token)
    {
        _arrival.AsSpan(0, network.NodeCount).Fill(Unseen);
        for (int start = 0; start < network.NodeCount; start++)
        {
            while (network.Excess[start] > 0 && _arrival[start] == Unseen)
            {
                token.ThrowIfCancellationRequested();
                int end = NearestDeficit(start);

                // What a failed search has seen stays marked: no later path can lead through it.
                if (end == None)
                    break;
                Augment(start, end);
                for (int index = 0; index < _queued; index++)
                    _arrival[_queue[index]] = Unseen;
            }
        }
    }

    private int NearestDeficit(int start)
    {
        _queued = 0;
        Reach(start, None);
        for (int next = 0; next < _queued; next++)
        {
            for (int arc = network.FirstArc[_queue[next]]; arc != None; arc = network.NextArc[arc])
            {
                int head = network.Head[arc];
                if (network.Residual[arc] == 0 || _arrival[head] != Unseen)
                    continue;
                Reach(head, arc);
                if (network.Excess[head] < 0)
                    return head;
            }
        }

        return None;
    }

    private void Reach(int node, int arc)
    {
        _arrival[node] = arc;
        _queue[_queued++] = node;
    }

    private void Augment(int start, int end)
    {
        long amount = Math.Min(network.Excess[start], -network.Excess[end]);
        for (int node = end; node != start; node = network.Head[_arrival[node] ^ 1])
            amount = Math.Min(amount, network.Residual[_arrival[node]]);
        for (int node = end; node != start; node = network.Head[_arrival[node] ^ 1])
            network.Push(_arrival[node], amount);
        network.Excess[start] -= amount;
        network.Excess[end] += amount;
    }
}
