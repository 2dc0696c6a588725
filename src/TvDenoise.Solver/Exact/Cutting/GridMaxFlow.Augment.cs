using System.Runtime.CompilerServices;

namespace TvDenoise.Solver.Exact;

// Sending flow from a source root to a sink root, over the arc where their trees meet.
internal sealed unsafe partial class GridMaxFlow
{
    // How many roots one augmentation may gather: more, the longer its path.
    private const int LeastGathered = 128;
    private const int GatheredPerStep = 4;
    private const int MostGathered = 1024;

    private const int AugmentationsBetweenChecks = 256;
    private const int MostArcs = 16;

    private readonly int[] _gathered = new int[MostGathered + MostArcs];

    /// <summary>A root may hold no more: its height must stay among the levels of its region.</summary>
    private int _mostSupply;

    /// <summary>The augmentations so far, which date the marks.</summary>
    private int _time;

    /// <summary>The searches whose trees this one has taken over.</summary>
    private GridMaxFlow[] _others = [];

    [MethodImpl(Kernel.Hot)]
    private void Augment(nint node, Arc* bridge, int side)
    {
        nint other = node + bridge->Offset;
        int amount = Room(node, bridge, side);
        int length = 0;
        nint root = RootOf(node, side, ref amount, ref length);
        nint otherRoot = RootOf(other, -side, ref amount, ref length);
        int most = Math.Min(LeastGathered + (GatheredPerStep * length), MostGathered);
        Gather(root, side, amount, most);
        Gather(otherRoot, -side, amount, most);
        AdvanceTime();

        amount = Math.Min(amount, Math.Min(Supply(root, side), Supply(otherRoot, -side)));
        bridge->Flows[node] += side * bridge->Sign * amount;
        Drain(node, side, amount);
        Drain(other, -side, amount);
    }

    [MethodImpl(Jit.Inline)]
    private void AdvanceTime()
    {
        if (++_time % AugmentationsBetweenChecks != 0)
            return;
        token.ThrowIfCancellationRequested();
        if (_time > ushort.MaxValue)
            ForgetMarks();
    }

    /// <summary>Before the time that a mark can hold runs over.</summary>
    private void ForgetMarks()
    {
        foreach (GridMaxFlow search in _others.Append(this))
        {
            foreach (int node in search._touched.Items)
                _marks[node] = default;
        }

        _time = 1;
    }

    /// <summary>Climbs to the root, lowering the amount to what the path can carry.</summary>
    [MethodImpl(Jit.Inline)]
    private nint RootOf(nint node, int side, ref int amount, ref int length)
    {
        for (; LinkOf(node) != NoParent; length++)
        {
            Arc* up = ArcToParent(node);
            amount = Math.Min(amount, Room(node, up, -side));
            node += up->Offset;
        }

        return node;
    }

    /// <summary>Moves the supply of nearby roots into this one.</summary>
    /// <remarks>After relaxing, each holds very little, and one walk can serve them all.</remarks>
    [MethodImpl(Kernel.Hot)]
    private void Gather(nint root, int side, int wanted, int most)
    {
        int[] gathered = _gathered;
        gathered[0] = (int)root;
        int count = 1;
        int held = Supply(root, side);
        for (int next = 0; next < count && count < most && held < wanted; next++)
        {
            nint node = gathered[next];
            Arc* arcs = ArcsOf(node);
            for (int roots = ArcsToRoots(node, side, except: root); roots != 0; roots &= roots - 1)
            {
                int index = Bits.Lowest(roots);
                nint other = node + arcs[index].Offset;
                int supply = Supply(other, side);
                bool fits = supply <= _mostSupply - held && supply <= Room(node, arcs + index, -side);
                if (!fits || held >= wanted)
                    continue;
                held += supply;
                SetLink(other, LinkBack(index), side);
                _marks[other] = new TreeMark(_time, 1);
                gathered[count++] = (int)other;
            }
        }

        while (--count > 0)
            PassSupplyUp(gathered[count], side);
    }

    [MethodImpl(Jit.Inline)]
    private int ArcsToRoots(nint node, int side, nint except)
    {
        Arc* arcs = ArcsOf(node);
        int roots = 0;
        for (int index = 0; index < _arcCount; index++)
        {
            nint other = node + arcs[index].Offset;
            bool isRoot = (Supply(other, side) > 0) & (LinkOf(other) == NoParent);
            roots |= Bit(isRoot & InRegion(other) & (other != except)) << index;
        }

        return roots;
    }

    /// <summary>A node that cannot pass on all of its supply is a root again.</summary>
    [MethodImpl(Jit.Inline)]
    private void PassSupplyUp(nint node, int side)
    {
        Arc* up = ArcToParent(node);
        int moved = side * Math.Min(Supply(node, side), Room(node, up, side));
        up->Flows[node] += up->Sign * moved;
        _heights[node + up->Offset] += moved;
        _heights[node] -= moved;
        if (_heights[node] != _balance)
            Unlink(node);
    }

    [MethodImpl(Jit.Inline)]
    private void Drain(nint node, int side, int amount)
    {
        while (LinkOf(node) != NoParent)
        {
            Arc* up = ArcToParent(node);
            up->Flows[node] -= side * up->Sign * amount;
            if (Room(node, up, -side) == 0)
                MakeOrphan(node, side);
            node += up->Offset;
        }

        _heights[node] -= side * amount;
        if (_heights[node] == _balance)
            MakeOrphan(node, side);
        else
            Unlink(node);
    }
}
