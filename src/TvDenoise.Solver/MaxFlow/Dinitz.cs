using static TvDenoise.Solver.MaxFlow.Network;

namespace TvDenoise.Solver.MaxFlow;

/// <summary>Layers the network by distance, fills it with a blocking flow, and repeats.</summary>
internal sealed class Dinitz(Network network) : IMaxFlow
{
    private readonly int[] _layer = new int[network.Excess.Length];
    private readonly int[] _currentArc = new int[network.Excess.Length];

    // The search queue while layering, then the arcs of the path in hand.
    private readonly int[] _path = new int[network.Excess.Length];

    public void Maximize(CancellationToken token)
    {
        while (true)
        {
            Distances.ToSink(network, _layer, _path);
            int shortest = network.NodeCount;
            for (int node = 0; node < network.NodeCount; node++)
            {
                _currentArc[node] = network.FirstArc[node];
                if (network.Excess[node] > 0)
                    shortest = Math.Min(shortest, _layer[node]);
            }

            if (shortest == network.NodeCount)
                return;
            for (int node = 0; node < network.NodeCount; node++)
            {
                while (network.Excess[node] > 0 && _layer[node] == shortest && AugmentFrom(node))
                    token.ThrowIfCancellationRequested();
            }
        }
    }

    private bool LeadsDown(int node, int arc) =>
        network.Residual[arc] > 0 && _layer[network.Head[arc]] == _layer[node] - 1;

    private bool AugmentFrom(int start)
    {
        int length = 0;
        int node = start;
        while (network.Excess[node] >= 0)
        {
            ref int arc = ref _currentArc[node];
            while (arc != None && !LeadsDown(node, arc))
                arc = network.NextArc[arc];
            if (arc != None)
            {
                _path[length++] = arc;
                node = network.Head[arc];
                continue;
            }

            // A dead end: retreat, and never take the arc into it again.
            if (length == 0)
                return false;
            node = network.Head[_path[--length] ^ 1];
            _currentArc[node] = network.NextArc[_currentArc[node]];
        }

        long amount = Math.Min(network.Excess[start], -network.Excess[node]);
        for (int step = 0; step < length; step++)
            amount = Math.Min(amount, network.Residual[_path[step]]);
        for (int step = 0; step < length; step++)
            network.Push(_path[step], amount);
        network.Excess[start] -= amount;
        network.Excess[node] += amount;
        return true;
    }
}
