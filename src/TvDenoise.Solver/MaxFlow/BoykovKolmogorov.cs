using static TvDenoise.Solver.MaxFlow.Network;

namespace TvDenoise.Solver.MaxFlow;

/// <summary>Grows a tree from each terminal, augments where they meet, adopts the orphans.</summary>
internal sealed class BoykovKolmogorov(Network network) : IMaxFlow
{
    private const int Terminal = -2;
    private const int Orphan = -3;
    private const sbyte Source = 1;
    private const sbyte Free = 0;

    private readonly sbyte[] _tree = new sbyte[network.Excess.Length];
    private readonly int[] _parentArc = new int[network.Excess.Length];
    private readonly bool[] _isActive = new bool[network.Excess.Length];

    // A node's depth, and the augmentation after which it last hung from its terminal.
    private readonly int[] _depth = new int[network.Excess.Length];
    private readonly int[] _checked = new int[network.Excess.Length];
    private readonly Queue<int> _active = new();
    private readonly Queue<int> _orphans = new();
    private int _augmentations;

    public void Maximize(CancellationToken token)
    {
        _augmentations = 0;
        for (int node = 0; node < network.NodeCount; node++)
        {
            _tree[node] = (sbyte)Math.Sign(network.Excess[node]);
            Attach(node, Terminal, depth: 0, time: 0);
            if (_tree[node] != Free)
                Activate(node);
        }

        while (_active.Count > 0)
        {
            token.ThrowIfCancellationRequested();
            int node = _active.Dequeue();
            _isActive[node] = false;
            for (int bridge; (bridge = Grow(node)) != None;)
            {
                token.ThrowIfCancellationRequested();
                Augment(bridge);
                while (_orphans.Count > 0)
                    Adopt(_orphans.Dequeue());
            }
        }
    }

    /// <summary>An arc from parent to child, or its reverse: the way this tree's flow runs.</summary>
    private static int Downstream(int arc, int tree) => tree == Source ? arc : arc ^ 1;

    private void Attach(int node, int parentArc, int depth, int time)
    {
        _parentArc[node] = parentArc;
        _depth[node] = depth;
        _checked[node] = time;
    }

    private void Activate(int node)
    {
        if (!_isActive[node])
            _active.Enqueue(node);
        _isActive[node] = true;
    }

    /// <returns>An arc from the source tree to the sink tree, or <see cref="None"/>.</returns>
    private int Grow(int node)
    {
        sbyte tree = _tree[node];
        if (tree == Free)
            return None;
        for (int arc = network.FirstArc[node]; arc != None; arc = network.NextArc[arc])
        {
            int other = network.Head[arc];
            if (network.Residual[Downstream(arc, tree)] == 0 || _tree[other] == tree)
                continue;
            if (_tree[other] != Free)
                return Downstream(arc, tree);
            _tree[other] = tree;
            Attach(other, arc ^ 1, _depth[node] + 1, _checked[node]);
            Activate(other);
        }

        return None;
    }

    private void Augment(int bridge)
    {
        _augmentations++;
        int tail = network.Head[bridge ^ 1];
        int head = network.Head[bridge];
        long throughTrees = Math.Min(Bottleneck(tail), Bottleneck(head));
        long amount = Math.Min(network.Residual[bridge], throughTrees);
        network.Push(bridge, amount);
        Drain(tail, amount);
        Drain(head, amount);
    }

    private long Bottleneck(int node)
    {
        long amount = long.MaxValue;
        for (; _parentArc[node] != Terminal; node = network.Head[_parentArc[node]])
        {
            int arc = Downstream(_parentArc[node] ^ 1, _tree[node]);
            amount = Math.Min(amount, network.Residual[arc]);
        }

        return Math.Min(amount, Math.Abs(network.Excess[node]));
    }

    private void Drain(int node, long amount)
    {
        for (int up; (up = _parentArc[node]) != Terminal; node = network.Head[up])
        {
            int arc = Downstream(up ^ 1, _tree[node]);
            network.Push(arc, amount);
            if (network.Residual[arc] == 0)
                MakeOrphan(node);
        }

        network.Excess[node] -= _tree[node] * amount;
        if (network.Excess[node] == 0)
            MakeOrphan(node);
    }

    private void MakeOrphan(int node)
    {
        _parentArc[node] = Orphan;
        _orphans.Enqueue(node);
    }

    private void Adopt(int node)
    {
        int tree = _tree[node];
        int least = int.MaxValue;
        int best = None;
        for (int arc = network.FirstArc[node]; arc != None; arc = network.NextArc[arc])
        {
            int other = network.Head[arc];
            if (_tree[other] != tree || !CanFeed(arc, tree))
                continue;
            if (DepthOf(other) is int depth && depth < least)
            {
                best = arc;
                least = depth;
            }
        }

        if (best != None)
            Attach(node, best, least + 1, _augmentations);
        else
            Release(node);
    }

    /// <summary>Whether the arc's head could be the parent of its tail.</summary>
    private bool CanFeed(int arc, int tree) => network.Residual[Downstream(arc ^ 1, tree)] > 0;

    private void Release(int node)
    {
        int tree = _tree[node];
        _tree[node] = Free;
        for (int arc = network.FirstArc[node]; arc != None; arc = network.NextArc[arc])
        {
            int other = network.Head[arc];
            if (_tree[other] != tree)
                continue;
            if (CanFeed(arc, tree))
                Activate(other);
            if (_parentArc[other] == (arc ^ 1))
                MakeOrphan(other);
        }
    }

    /// <returns>Null when the node hangs from an orphan.</returns>
    private int? DepthOf(int start)
    {
        int steps = 0;
        int known = start;
        for (; _checked[known] != _augmentations && _parentArc[known] != Terminal; steps++)
        {
            if (_parentArc[known] == Orphan)
                return null;
            known = network.Head[_parentArc[known]];
        }

        for (int node = start; node != known; node = network.Head[_parentArc[node]])
            Attach(node, _parentArc[node], _depth[known] + steps--, _augmentations);
        return _depth[start];
    }
}
