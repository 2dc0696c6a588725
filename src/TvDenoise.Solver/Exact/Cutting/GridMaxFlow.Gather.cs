using System.Runtime.CompilerServices;

namespace TvDenoise.Solver.Exact;

// Filling a path in one augmentation. After relaxing, each root holds very little, so the roots
// around both ends pass their supply on to them first.
internal sealed unsafe partial class GridMaxFlow
{
    // For a path this long, it pays to look for roots beyond nodes that hold nothing: so many for each step.
    private const int LongPath = 6;
    private const int DetoursPerStep = 2;

    private Catchment _near;
    private Catchment _far;
    private int _detoursLeft;

    /// <summary>The end that has less takes in one more node, until both have enough or it finds none.</summary>
    /// <remarks>
    /// Neither is then left with more than one root had, so every height stays among the levels of its region.
    /// </remarks>
    /// <returns>What both ends can now give, up to what is wanted.</returns>
    [MethodImpl(Kernel.Hot)]
    private int Gather(nint root, nint otherRoot, int side, int wanted, int length)
    {
        _detoursLeft = length >= LongPath ? DetoursPerStep * length : 0;
        _near.Begin((int)root, Supply(root, side));
        _far.Begin((int)otherRoot, Supply(otherRoot, -side));
        bool hasGrown = true;
        while (hasGrown && Math.Min(_near.Held, _far.Held) < wanted)
            hasGrown = _near.Held <= _far.Held ? TryWiden(ref _near, side) : TryWiden(ref _far, -side);
        PassSuppliesUp(ref _near);
        PassSuppliesUp(ref _far);
        return Math.Min(wanted, Math.Min(_near.Held, _far.Held));
    }

    /// <summary>Breadth first.</summary>
    [MethodImpl(Jit.Inline)]
    private bool TryWiden(ref Catchment catchment, int side)
    {
        while (true)
        {
            while (catchment.Candidates == 0)
            {
                if (++catchment.Parent == catchment.Count)
                    return false;
                catchment.Candidates = Candidates(catchment.Members[catchment.Parent].Node, side);
            }

            int arc = Bits.Lowest(catchment.Candidates);
            catchment.Candidates &= catchment.Candidates - 1;
            if (TryTake(ref catchment, arc, side))
                return true;
        }
    }

    /// <summary>The arcs to the roots of a side, and on a detour to all nodes that are not of the other.</summary>
    [MethodImpl(Jit.Inline)]
    private int Candidates(nint node, int side)
    {
        Arc* arcs = ArcsOf(node);
        int candidates = 0;
        for (int index = 0; index < _arcCount; index++)
        {
            nint other = node + arcs[index].Offset;
            bool suits = _detoursLeft > 0 ? side * Leaning(other) >= 0 : Supply(other, side) > 0;
            candidates |= Bit(suits & InRegion(other) & !IsTaken(other)) << index;
        }

        return candidates;
    }

    /// <summary>Makes a node the child of the member in hand, if its supply is sure to reach the root.</summary>
    [MethodImpl(Jit.Inline)]
    private bool TryTake(ref Catchment catchment, int index, int side)
    {
        Member parent = catchment.Members[catchment.Parent];
        Arc* arc = ArcsOf(parent.Node) + index;
        nint node = parent.Node + arc->Offset;
        int supply = Supply(node, side);

        // Whatever joins from now on might all have to pass this arc.
        int mostHeld = (int)Math.Min(parent.MostHeld, (long)catchment.Held + Room(parent.Node, arc, -side));
        if (Math.Max(1, supply) > mostHeld - catchment.Held)
            return false;
        if (supply == 0)
        {
            // The other end may have taken a free node meanwhile. And a tree's arc needs room, which no supply makes.
            if (IsTaken(node) || Room(parent.Node, arc, side) == 0)
                return false;
            _detoursLeft--;
            if (Leaning(node) == 0)
                Activate(node);
        }

        SetLink(node, LinkBack(index), side);
        _states[node] |= Taken;
        _marks[node] = new TreeMark(_time, catchment.Parent == 0 ? 1 : _marks[parent.Node].Depth + 1);
        catchment.Add(new Member((int)node, mostHeld), supply);
        return true;
    }

    [MethodImpl(Jit.Inline)]
    private bool IsTaken(nint node) => (_states[node] & Taken) != 0;

    [MethodImpl(Jit.Inline)]
    private void PassSuppliesUp(ref Catchment catchment)
    {
        for (int member = catchment.Count - 1; member > 0; member--)
        {
            nint node = catchment.Members[member].Node;
            Arc* up = ArcToParent(node);
            int moved = _heights[node] - _balance;
            up->Flows[node] += up->Sign * moved;
            _heights[node + up->Offset] += moved;
            _heights[node] = _balance;
            _states[node] ^= Taken;
        }
    }
}
