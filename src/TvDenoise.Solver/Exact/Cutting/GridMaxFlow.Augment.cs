using System.Runtime.CompilerServices;

namespace TvDenoise.Solver.Exact;

// Sending flow from a source root to a sink root, over the arc where their trees meet.
internal sealed unsafe partial class GridMaxFlow
{
    private const int AugmentationsBetweenChecks = 256;
    private const int MostArcs = 16;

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
        amount = Gather(root, otherRoot, side, amount, length);
        AdvanceTime();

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
            _states[node] |= Taken;
            node += up->Offset;
        }

        _states[node] |= Taken;
        return node;
    }

    [MethodImpl(Jit.Inline)]
    private void Drain(nint node, int side, int amount)
    {
        while (LinkOf(node) != NoParent)
        {
            Arc* up = ArcToParent(node);
            _states[node] ^= Taken;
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
