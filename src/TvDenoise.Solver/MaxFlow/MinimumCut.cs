namespace TvDenoise.Solver.MaxFlow;

/// <summary>Cuts a network as often as it is rebuilt, and checks each cut against its flow.</summary>
internal sealed class MinimumCut(Network network, MaxFlowAlgorithm algorithm, InjectedFault? fault = null)
{
    private readonly List<int> _sourceSide = [];
    private readonly IMaxFlow _maxFlow = algorithm switch
    {
        MaxFlowAlgorithm.BoykovKolmogorov => new BoykovKolmogorov(network),
        MaxFlowAlgorithm.Dinitz => new Dinitz(network),
        MaxFlowAlgorithm.EdmondsKarp => new EdmondsKarp(network),
        _ => new PushRelabel(network, algorithm),
    };

    /// <summary>For each node, whether the last cut has it on the source side.</summary>
    public bool[] OnSourceSide { get; } = new bool[network.Excess.Length];

    public bool AllProved { get; private set; } = true;

    public int Count { get; private set; }

    /// <returns>The nodes of the smallest source side.</returns>
    public List<int> Find(CancellationToken token)
    {
        token.ThrowIfCancellationRequested();
        _maxFlow.Maximize(token);
        fault?.SpoilFlow?.Invoke(network);
        Array.Clear(OnSourceSide, 0, network.NodeCount);
        AllProved &= network.MarkSourceSide(OnSourceSide, _sourceSide) && network.IsFeasible();
        Count++;
        return _sourceSide;
    }
}
