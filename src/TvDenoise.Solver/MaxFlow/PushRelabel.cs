using static TvDenoise.Solver.MaxFlow.Network;

namespace TvDenoise.Solver.MaxFlow;

/// <summary>Goldberg and Tarjan's method, with gaps and global relabelling (Rustad, section 6).</summary>
/// <remarks>Excess that cannot reach the sink stays: the cut does not need it returned.</remarks>
internal sealed class PushRelabel(Network network, MaxFlowAlgorithm rule) : IMaxFlow
{
    private readonly ActiveNodes _active =
        new(network.Excess.Length, rule == MaxFlowAlgorithm.PushRelabelHighest);

    private readonly int[] _label = new int[network.Excess.Length];
    private readonly int[] _currentArc = new int[network.Excess.Length];

    // A doubly linked list for each label, so that a gap costs only the nodes above it.
    private readonly int[] _firstWithLabel = new int[network.Excess.Length];
    private readonly int[] _next = new int[network.Excess.Length];
    private readonly int[] _previous = new int[network.Excess.Length];
    private int _highestLabel;
    private int _relabels;

    private int Unreachable => network.NodeCount;

    public void Maximize(CancellationToken token)
    {
        RelabelGlobally();
        Resume(token);
    }

    /// <summary>Goes on from the last preflow and labels. Excesses may only have risen.</summary>
    public void Resume(CancellationToken token)
    {
        FindActiveNodes();
        for (int node; (node = _active.Take()) != None;)
        {
            token.ThrowIfCancellationRequested();
            Discharge(node);
            if (_relabels <= network.NodeCount)
                continue;
            RelabelGlobally();
            FindActiveNodes();
        }
    }

    private void FindActiveNodes()
    {
        _active.Clear();
        for (int node = 0; node < network.NodeCount; node++)
        {
            if (network.Excess[node] > 0 && _label[node] < Unreachable)
                _active.Add(node, _label[node]);
        }
    }

    private void Discharge(int node)
    {
        while (network.Excess[node] > 0 && _label[node] < Unreachable)
        {
            int arc = _currentArc[node];
            if (arc == None)
                Relabel(node);
            else if (network.Residual[arc] > 0 && _label[network.Head[arc]] == _label[node] - 1)
                Push(node, arc);
            else
                _currentArc[node] = network.NextArc[arc];
        }
    }

    private void Push(int node, int arc)
    {
        int head = network.Head[arc];
        long amount = Math.Min(network.Excess[node], network.Residual[arc]);
        long before = network.Excess[head];
        network.Push(arc, amount);
        network.Excess[node] -= amount;
        network.Excess[head] += amount;
        if (before <= 0 && before + amount > 0)
            _active.Add(head, _label[head]);
    }

    private void Relabel(int node)
    {
        _relabels++;
        int old = _label[node];
        Unlist(node);
        _label[node] = Unreachable;
        if (_firstWithLabel[old] == None)
        {
            GiveUpAbove(old);
            return;
        }

        for (int arc = network.FirstArc[node]; arc != None; arc = network.NextArc[arc])
        {
            if (network.Residual[arc] > 0)
                _label[node] = Math.Min(_label[node], _label[network.Head[arc]] + 1);
        }

        List(node);
    }

    /// <summary>A path to the sink passes every lower label, so none starts above a gap.</summary>
    private void GiveUpAbove(int gap)
    {
        for (; _highestLabel > gap; _highestLabel--)
        {
            for (int node = _firstWithLabel[_highestLabel]; node != None; node = _next[node])
                _label[node] = Unreachable;
        }
    }

    private void RelabelGlobally()
    {
        Distances.ToSink(network, _label, _next);
        _highestLabel = None;
        _relabels = 0;
        for (int node = 0; node < network.NodeCount; node++)
            List(node);
    }

    private void List(int node)
    {
        int label = _label[node];
        if (label == Unreachable)
            return;
        while (_highestLabel < label)
            _firstWithLabel[++_highestLabel] = None;
        _currentArc[node] = network.FirstArc[node];
        _previous[node] = None;
        _next[node] = _firstWithLabel[label];
        if (_next[node] != None)
            _previous[_next[node]] = node;
        _firstWithLabel[label] = node;
    }

    private void Unlist(int node)
    {
        if (_next[node] != None)
            _previous[_next[node]] = _previous[node];
        if (_previous[node] != None)
            _next[_previous[node]] = _next[node];
        else
            _firstWithLabel[_label[node]] = _next[node];
    }
}
