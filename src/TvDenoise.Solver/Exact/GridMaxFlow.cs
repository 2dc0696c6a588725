using System.Runtime.CompilerServices;

namespace TvDenoise.Solver.Exact;

/// <summary>Boykov and Kolmogorov's two search trees on the grid, for one thread, touching only the pixels near its seeds.</summary>
/// <remarks>
/// A pixel without a parent is a root of the source tree when its height is above the balance, a root of the sink
/// tree when it is below, and free when it is level. At the end the source tree is the smallest side of a minimum cut.
/// </remarks>
internal sealed unsafe partial class GridMaxFlow(FlowGrid grid, CancellationToken token)
{
    private const int MostGathered = 1024;
    private const int SeedsAtOnce = 16;

    private readonly int[] _gathered = new int[MostGathered + Lanes.Most];
    private NodeQueue _active;
    private NodeQueue _orphans;
    private int _time;

    /// <summary>A root may hold no more: its height must stay among the levels of its region.</summary>
    private int _mostSupply;

    /// <summary>Gains the leaks that a run opens for lower bits.</summary>
    public Seeds Seeds { get; } = new();

    /// <summary>Cuts each region that has a seed at its middle level, and moves the labels to match. All of a region's seeds must be here.</summary>
    [MethodImpl(Jit.Hot)]
    public void Run(ReadOnlySpan<int> seeds, Stage stage, int bit)
    {
        (_span, _time) = (2u << bit, 0);
        _mostSupply = stage.IsOneBit ? CutProblem.Headroom / 2 : (1 << (stage.Shift + bit)) - 1;

        // A few seeds at a time, so that the work stays in one part of the picture and in cache.
        for (int next = 0; next < seeds.Length;)
        {
            for (int end = Math.Min(seeds.Length, next + SeedsAtOnce); next < end; next++)
                Activate(seeds[next]);
            while (_active.TryTake(out int node))
            {
                Enter(node, stage, bit);
                Grow(node);
            }

            token.ThrowIfCancellationRequested();
        }

        Relabel(stage, bit);
        if (bit > stage.LowBit)
            FindNewLeaks(bit);
        _touched.Clear();
    }

    [MethodImpl(Jit.Inline)]
    private void Activate(nint node)
    {
        _active.AddIf((_states[node] & Active) == 0, (int)node);
        _states[node] |= Active;
    }

    [MethodImpl(Jit.Inline)]
    private void MakeOrphan(nint node, int side)
    {
        SetLink(node, Orphan, side);
        _orphans.Add((int)node);
    }

    [MethodImpl(Jit.Hot)]
    private void Grow(nint node)
    {
        _states[node] &= unchecked((ushort)~Active);
        Arc* arcs = ArcsOf(node);
        for (int side = SideOf(node); side != 0 && SideOf(node) == side;)
        {
            Around around = Look(node);
            int open = around.Open(side), bridges = open & around.Tree(-side);
            if (bridges != 0)
            {
                Augment(node, arcs + Bits.Lowest(bridges), side);
                while (_orphans.TryTake(out int orphan))
                    Adopt(orphan);
                continue;
            }

            Mark mark = (_states[node] & Link) == NoParent ? new Mark(_time, 1) : new Mark(_marks[node].Time, _marks[node].Depth + 1);
            for (int free = open & ~around.Tree(side); free != 0; free &= free - 1)
            {
                int index = Bits.Lowest(free);
                nint other = node + arcs[index].Offset;
                SetLink(other, (index ^ 1) + 1, side);
                _marks[other] = mark;
                Activate(other);
            }

            return;
        }
    }

    [MethodImpl(Jit.Hot)]
    private void Augment(nint node, Arc* bridge, int side)
    {
        nint other = node + bridge->Offset;
        int amount = Room(node, bridge, side), length = 0;
        nint root = RootOf(node, side, ref amount, ref length), otherRoot = RootOf(other, -side, ref amount, ref length);
        int wanted = Math.Min(amount, _mostSupply), most = Math.Min(32 + (4 * length), MostGathered);
        Gather(root, side, wanted, most);
        Gather(otherRoot, -side, wanted, most);
        if ((++_time & 0xFF) == 0)
            Breathe();
        amount = Math.Min(amount, Math.Min(Supply(root, side), Supply(otherRoot, -side)));
        bridge->Flows[node] += side * bridge->Sign * amount;
        Drain(node, side, amount);
        Drain(other, -side, amount);
    }

    /// <summary>Looks for a stop and, before the clock in the marks runs over, forgets them all.</summary>
    private void Breathe()
    {
        token.ThrowIfCancellationRequested();
        if (_time <= ushort.MaxValue)
            return;
        foreach (int node in _touched.Items)
            _marks[node] = default;
        _time = 1;
    }

    /// <summary>Climbs to the root, lowering <paramref name="amount"/> to what the path can carry.</summary>
    [MethodImpl(Jit.Inline)]
    private nint RootOf(nint node, int side, ref int amount, ref int length)
    {
        for (int link; (link = _states[node] & Link) != NoParent; length++)
        {
            Arc* up = ArcsOf(node) + link - 1;
            amount = Math.Min(amount, Room(node, up, -side));
            node += up->Offset;
        }

        return node;
    }

    /// <summary>Moves the supply of nearby roots into this one. After relaxing, each holds very little, and one walk can serve them all.</summary>
    [MethodImpl(Jit.Hot)]
    private void Gather(nint root, int side, int wanted, int most)
    {
        int[] gathered = _gathered;
        int count = 1, missing = wanted - Supply(root, side);
        gathered[0] = (int)root;
        for (int next = 0; next < count && count < most && missing > 0; next++)
        {
            nint node = gathered[next];
            Arc* arcs = ArcsOf(node);
            int roots = 0;
            for (int index = 0; index < _arcCount; index++)
            {
                nint other = node + arcs[index].Offset;
                roots |= Bit(InRegion(other) & (Supply(other, side) > 0) & ((_states[other] & Link) == NoParent) & (other != root)) << index;
            }

            for (; roots != 0; roots &= roots - 1)
            {
                int index = Bits.Lowest(roots);
                nint other = node + arcs[index].Offset;
                int supply = Supply(other, side);
                if (supply > missing || supply > Room(node, arcs + index, -side))
                    continue;
                missing -= supply;
                SetLink(other, (index ^ 1) + 1, side);
                _marks[other] = new Mark(_time, 1);
                gathered[count++] = (int)other;
            }
        }

        while (--count > 0)
        {
            nint node = gathered[count];
            Arc* up = ArcsOf(node) + (_states[node] & Link) - 1;
            int moved = side * Math.Min(Supply(node, side), Room(node, up, side));
            up->Flows[node] += up->Sign * moved;
            _heights[node + up->Offset] += moved;
            if ((_heights[node] -= moved) != _balance)
                Unlink(node);
        }
    }

    [MethodImpl(Jit.Inline)]
    private void Drain(nint node, int side, int amount)
    {
        for (int link; (link = _states[node] & Link) != NoParent;)
        {
            Arc* up = ArcsOf(node) + link - 1;
            up->Flows[node] -= side * up->Sign * amount;
            if (Room(node, up, -side) == 0)
                MakeOrphan(node, side);
            node += up->Offset;
        }

        if ((_heights[node] -= side * amount) == _balance)
            MakeOrphan(node, side);
        else
            Unlink(node);
    }

    [MethodImpl(Jit.Hot)]
    private void Adopt(nint node)
    {
        int side = TreeOf(_states[node]), best = -1, bestDepth = int.MaxValue, children = 0;
        Arc* arcs = ArcsOf(node);
        Around around = Look(node);
        int orphans = 0;
        for (int index = 0; index < _arcCount; index++)
        {
            int link = _states[node + arcs[index].Offset] & Link;
            children |= Bit(link == (index ^ 1) + 1) << index;
            orphans |= Bit(link == Orphan) << index;
        }

        for (int parents = around.Open(-side) & around.Tree(side) & ~(children | orphans); parents != 0; parents &= parents - 1)
        {
            int index = Bits.Lowest(parents), depth = DepthOf(node + arcs[index].Offset);
            if (depth < bestDepth)
                (best, bestDepth) = (index, depth);
        }

        if (best >= 0)
        {
            SetLink(node, best + 1, side);
            _marks[node] = new Mark(_time, bestDepth + 1);
            return;
        }

        Unlink(node);
        for (children &= around.Tree(side); children != 0; children &= children - 1)
            MakeOrphan(node + arcs[Bits.Lowest(children)].Offset, side);
        for (int reaching = (around.Sources & around.In) | (around.Sinks & around.Out); reaching != 0; reaching &= reaching - 1)
            Activate(node + arcs[Bits.Lowest(reaching)].Offset);
    }

    /// <summary>The steps to the node's root, or int.MaxValue when it hangs from an orphan. Marks the path for later calls.</summary>
    [MethodImpl(Jit.Inline)]
    private int DepthOf(nint start)
    {
        int depth = 0;
        nint end = start;
        for (int link; (link = _states[end] & Link) != NoParent; depth++)
        {
            if (link == Orphan)
                return int.MaxValue;
            if (_marks[end].Time == _time)
            {
                depth += _marks[end].Depth;
                break;
            }

            end += ArcsOf(end)[link - 1].Offset;
        }

        int left = depth;
        for (nint node = start; node != end; node += ArcsOf(node)[(_states[node] & Link) - 1].Offset)
            _marks[node] = new Mark(_time, left--);
        return depth;
    }

    [MethodImpl(Jit.Hot)]
    private void Relabel(Stage stage, int bit)
    {
        int last = grid.Problem.Levels - 1, width = 1 << bit;
        foreach (int node in _touched.Items)
        {
            Enter(node, stage, bit);
            int lowest = _lowest + (Bit(SideOf(node) == SourceSide) << bit);
            _labels[node] = Lanes.Clamp(_heights[node] >> stage.Shift, lowest, Math.Min(lowest + width - 1, last));
            _states[node] = NoParent;
        }
    }

    [MethodImpl(Jit.Hot)]
    private void FindNewLeaks(int bit)
    {
        foreach (int node in _touched.Items)
        {
            Arc* arcs = ArcsOf(node);
            for (int index = 0, label = _labels[node]; index < _arcCount; index++)
            {
                int other = node + arcs[index].Offset, otherLabel = _labels[other];
                if ((uint)((label ^ otherLabel) - 1) < (1u << bit) - 1 && Room(node, arcs + index, label > otherLabel ? SourceSide : SinkSide) > 0)
                    Seeds.Add(label > otherLabel ? node : other, label ^ otherLabel);
            }
        }
    }
}
