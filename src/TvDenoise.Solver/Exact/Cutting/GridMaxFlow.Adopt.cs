using System.Runtime.CompilerServices;

namespace TvDenoise.Solver.Exact;

// Finding new parents for the nodes that an augmentation has cut off from their roots.
internal sealed unsafe partial class GridMaxFlow
{
    private const int Rootless = int.MaxValue;

    private NodeQueue _orphans;

    [MethodImpl(Jit.Inline)]
    private void MakeOrphan(nint node, int side)
    {
        SetLink(node, Orphan, side);
        _orphans.Add((int)node);
    }

    [MethodImpl(Kernel.Hot)]
    private void Adopt(nint node)
    {
        int side = TreeOf(_states[node]);
        Arc* arcs = ArcsOf(node);
        Neighborhood around = LookAround(node);
        int children = 0;
        int orphans = 0;
        for (int index = 0; index < _arcCount; index++)
        {
            int link = LinkOf(node + arcs[index].Offset);
            children |= Bit(link == LinkBack(index)) << index;
            orphans |= Bit(link == Orphan) << index;
        }

        int parents = around.Open(-side) & around.Tree(side) & ~(children | orphans);
        if (TryAttach(node, parents, side))
            return;

        Unlink(node);
        for (children &= around.Tree(side); children != 0; children &= children - 1)
            MakeOrphan(node + arcs[Bits.Lowest(children)].Offset, side);
        int claimants = (around.Sources & around.In) | (around.Sinks & around.Out);
        for (; claimants != 0; claimants &= claimants - 1)
            Activate(node + arcs[Bits.Lowest(claimants)].Offset);
    }

    /// <summary>Chooses, of the neighbours that hang from a root, the one nearest to it.</summary>
    [MethodImpl(Jit.Inline)]
    private bool TryAttach(nint node, int parents, int side)
    {
        int best = 0;
        int bestDepth = Rootless;
        for (; parents != 0; parents &= parents - 1)
        {
            int index = Bits.Lowest(parents);
            int depth = DepthOf(node + ArcsOf(node)[index].Offset);
            if (depth < bestDepth)
            {
                best = index;
                bestDepth = depth;
            }
        }

        if (bestDepth == Rootless)
            return false;
        SetLink(node, LinkAlong(best), side);
        _marks[node] = new TreeMark(_time, bestDepth + 1);
        return true;
    }

    /// <summary>The steps to the node's root. Marks the path for later calls.</summary>
    [MethodImpl(Jit.Inline)]
    private int DepthOf(nint start)
    {
        int depth = 0;
        nint end = start;
        for (; LinkOf(end) != NoParent; depth++)
        {
            if (LinkOf(end) == Orphan)
                return Rootless;
            if (_marks[end].Time == _time)
            {
                depth += _marks[end].Depth;
                break;
            }

            end += ArcToParent(end)->Offset;
        }

        int left = depth;
        for (nint node = start; node != end; node += ArcToParent(node)->Offset)
            _marks[node] = new TreeMark(_time, left--);
        return depth;
    }
}
