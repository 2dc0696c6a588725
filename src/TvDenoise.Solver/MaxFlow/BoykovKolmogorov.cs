using static TvDenoise.Solver.MaxFlow.Network;

namespace TvDenoise.Solver.MaxFlow;

/// <summary>Boykov and Kolmogorov: grow a tree from each terminal, augment where they meet, and adopt the orphans.</summary>
internal sealed class BoykovKolmogorov(Network network) : IMaxFlow
{
    private const int Terminal = -2, Orphan = -3;
    private const sbyte Source = 1, Free = 0;

    private readonly sbyte[] _tree = new sbyte[network.Excess.Length];
    private readonly int[] _parentArc = new int[network.Excess.Length];
    private readonly bool[] _isActive = new bool[network.Excess.Length];

    // A node's depth, and the augmentation after which it was last known to hang from its terminal.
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
            (_tree[node], _parentArc[node], _depth[node], _checked[node]) = ((sbyte)Math.Sign(network.Excess[node]), Terminal, 0, 0);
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

    /// <summary>Of an arc from a parent to a child and its reverse, the one that carries this tree's flow.</summary>
    private static int Downstream(int arc, int tree) => tree == Source ? arc : arc ^ 1;

    private void Activate(int node)
    {
        if (!_isActive[node])
            _active.Enqueue(node);
        _isActive[node] = true;
    }

    /// <returns>An arc from the source tree to the sink tree, or <see cref="None"/> when the node has no more.</returns>
    private int Grow(int node)
    {
        sbyte tree = _tree[node];
        for (int arc = network.FirstArc[node]; arc != None && tree != Free; arc = network.NextArc[arc])
        {
            int other = network.Head[arc];
            if (network.Residual[Downstream(arc, tree)] == 0 || _tree[other] == tree)
                continue;
            if (_tree[other] != Free)
                return Downstream(arc, tree);
            (_tree[other], _parentArc[other], _depth[other], _checked[other]) = (tree, arc ^ 1, _depth[node] + 1, _checked[node]);
            Activate(other);
        }

        return None;
    }

    private void Augment(int bridge)
    {
        _augmentations++;
        int tail = network.Head[bridge ^ 1], head = network.Head[bridge];
        long amount = Math.Min(network.Residual[bridge], Math.Min(Bottleneck(tail), Bottleneck(head)));
        network.Push(bridge, amount);
        Drain(tail, amount);
        Drain(head, amount);
    }

    private long Bottleneck(int node)
    {
        long amount = long.MaxValue;
        for (; _parentArc[node] != Terminal; node = network.Head[_parentArc[node]])
            amount = Math.Min(amount, network.Residual[Downstream(_parentArc[node] ^ 1, _tree[node])]);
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

        if ((network.Excess[node] -= _tree[node] * amount) == 0)
            MakeOrphan(node);
    }

    private void MakeOrphan(int node)
    {
        _parentArc[node] = Orphan;
        _orphans.Enqueue(node);
    }

    private void Adopt(int node)
    {
        int tree = _tree[node], least = int.MaxValue;
        int best = None;
        for (int arc = network.FirstArc[node]; arc != None; arc = network.NextArc[arc])
        {
            if (_tree[network.Head[arc]] == tree && network.Residual[Downstream(arc ^ 1, tree)] > 0 && DepthOf(network.Head[arc]) is int depth && depth < least)
                (best, least) = (arc, depth);
        }

        if (best != None)
        {
            (_parentArc[node], _depth[node], _checked[node]) = (best, least + 1, _augmentations);
            return;
        }

        _tree[node] = Free;
        for (int arc = network.FirstArc[node]; arc != None; arc = network.NextArc[arc])
        {
            int other = network.Head[arc];
            if (_tree[other] != tree)
                continue;
            if (network.Residual[Downstream(arc ^ 1, tree)] > 0)
                Activate(other);
            if (_parentArc[other] == (arc ^ 1))
                MakeOrphan(other);
        }
    }

    /// <returns>Null when the node hangs from an orphan.</returns>
    private int? DepthOf(int start)
    {
        int steps = 0, known = start;
        for (; _checked[known] != _augmentations && _parentArc[known] != Terminal; steps++)
        {
            if (_parentArc[known] == Orphan)
                return null;
            known = network.Head[_parentArc[known]];
        }

        for (int node = start; node != known; node = network.Head[_parentArc[node]])
            (_depth[node], _checked[node]) = (_depth[known] + steps--, _augmentations);
        return _depth[start];
    }
}
