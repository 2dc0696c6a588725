using static TvDenoise.Solver.MaxFlow.Network;

namespace TvDenoise.Solver.MaxFlow;

/// <summary>Which node push-relabel discharges next: the oldest, or the highest.</summary>
internal sealed class ActiveNodes(int mostNodes, bool highestFirst)
{
    private readonly Queue<int> _queue = new();
    private readonly int[] _firstWithLabel = new int[highestFirst ? mostNodes : 0];
    private readonly int[] _next = new int[highestFirst ? mostNodes : 0];
    private int _highest = None;

    public void Clear()
    {
        _queue.Clear();
        _highest = None;
    }

    public void Add(int node, int label)
    {
        if (!highestFirst)
        {
            _queue.Enqueue(node);
            return;
        }

        while (_highest < label)
            _firstWithLabel[++_highest] = None;
        _next[node] = _firstWithLabel[label];
        _firstWithLabel[label] = node;
    }

    /// <returns><see cref="None"/> when no node is left.</returns>
    public int Take()
    {
        if (!highestFirst)
            return _queue.Count > 0 ? _queue.Dequeue() : None;
        while (_highest != None && _firstWithLabel[_highest] == None)
            _highest--;
        if (_highest == None)
            return None;
        int node = _firstWithLabel[_highest];
        _firstWithLabel[_highest] = _next[node];
        return node;
    }
}
