using System.Runtime.CompilerServices;

namespace TvDenoise.Solver.Exact;

// How the search reads and writes a node. Tests on neighbours are gathered into bit sets without branching,
// because a wrong guess by the processor costs more than all of the tests.
internal sealed unsafe partial class GridMaxFlow
{
    // A state's Link bits hold NoParent, Orphan, or one more than the arc to the parent. Roots have no tree bit.
    private const int NoParent = 0, Orphan = 17, Link = 0x1F, InSourceTree = 0x20, InSinkTree = 0x40, Active = 0x80, Touched = 0x100;
    private const int SourceSide = 1, SinkSide = -1;

    private readonly int* _heights = grid.Heights;
    private readonly int* _labels = grid.Labels;
    private readonly ushort* _states = grid.States;
    private readonly Mark* _marks = grid.Marks;
    private readonly Arc* _evenArcs = grid.Arcs;
    private readonly int _arcCount = grid.ArcCount;
    private readonly int _half = grid.Half;
    private readonly nint _capacityMask = grid.CapacityMask;

    private NodeQueue _touched;

    // The region in hand holds the labels from _lowest, _span of them.
    private int _lowest;
    private uint _span;
    private int _balance;

    [MethodImpl(Jit.Inline)]
    private static int Bit(bool condition) => condition ? 1 : 0;

    [MethodImpl(Jit.Inline)]
    private static int TreeOf(int state) => (int)((uint)state / InSourceTree & 1) - (int)((uint)state / InSinkTree & 1);

    [MethodImpl(Jit.Inline)]
    private void Enter(nint node, Stage stage, int bit)
    {
        _lowest = _labels[node] & (-2 << bit);
        _balance = stage.Balance(_lowest + (1 << bit));
    }

    [MethodImpl(Jit.Inline)]
    private bool InRegion(nint node) => (uint)(_labels[node] - _lowest) < _span;

    [MethodImpl(Jit.Inline)]
    private Arc* ArcsOf(nint node) => _evenArcs + (_arcCount & (int)((_half - 1 - node) >> 31));

    /// <summary>What the arc can still carry away from the node (side 1) or towards it (side -1).</summary>
    [MethodImpl(Jit.Inline)]
    private int Room(nint node, Arc* arc, int side) => arc->Capacities[node & _capacityMask] - (side * arc->Sign * arc->Flows[node]);

    /// <summary>A source root's excess, or a sink root's deficit.</summary>
    [MethodImpl(Jit.Inline)]
    private int Supply(nint root, int side) => side * (_heights[root] - _balance);

    /// <summary>Positive in the source tree, negative in the sink tree, and zero when free.</summary>
    [MethodImpl(Jit.Inline)]
    private int Leaning(nint node) => _heights[node] - _balance + TreeOf(_states[node]);

    [MethodImpl(Jit.Inline)]
    private int SideOf(nint node)
    {
        int leaning = Leaning(node);
        return (leaning >> 31) | (int)((uint)-leaning >> 31);
    }

    [MethodImpl(Jit.Inline)]
    private void SetLink(nint node, int link, int side) => SetState(node, link | (InSourceTree << (int)((uint)side >> 31)));

    /// <summary>Leaves the node a root or free, as its height says.</summary>
    [MethodImpl(Jit.Inline)]
    private void Unlink(nint node) => SetState(node, NoParent);

    [MethodImpl(Jit.Inline)]
    private void SetState(nint node, int place)
    {
        int state = _states[node];
        _touched.AddIf((state & Touched) == 0, (int)node);
        _states[node] = (ushort)((state & Active) | Touched | place);
    }

    [MethodImpl(Jit.Inline)]
    private Around Look(nint node)
    {
        int inside = 0, sources = 0, sinks = 0, outward = 0, inward = 0;
        for (Arc* first = ArcsOf(node), arc = first + _arcCount - 1; arc >= first; arc--)
        {
            nint other = node + arc->Offset;
            int leaning = Leaning(other), leaving = arc->Sign * arc->Flows[node], capacity = arc->Capacities[node & _capacityMask];
            inside += inside + Bit(InRegion(other));
            sources += sources + (int)((uint)-leaning >> 31);
            sinks += sinks + (int)((uint)leaning >> 31);
            outward += outward + Bit(leaving != capacity);
            inward += inward + Bit(leaving != -capacity);
        }

        return new Around(sources & inside, sinks & inside, outward & inside, inward & inside);
    }

    /// <summary>A node's depth in its tree, and when that was true. Written when the node joins a tree, so it needs no clearing.</summary>
    [method: MethodImpl(Jit.Inline)]
    internal readonly struct Mark(int time, int depth)
    {
        public readonly ushort Time = (ushort)time;

        // A depth that wraps round only makes for a worse choice of parent.
        public readonly ushort Depth = (ushort)depth;
    }

    /// <summary>A bit for each arc that stays in the region: the tree it leads to, and whether it has room outward and inward.</summary>
    [method: MethodImpl(Jit.Inline)]
    private readonly struct Around(int sources, int sinks, int outward, int inward)
    {
        public readonly int Sources = sources, Sinks = sinks, Out = outward, In = inward;

        [MethodImpl(Jit.Inline)]
        public int Tree(int side) => Sources ^ ((Sources ^ Sinks) & (side >> 31));

        /// <summary>The arcs along which a tree of this side can grow.</summary>
        [MethodImpl(Jit.Inline)]
        public int Open(int side) => Out ^ ((Out ^ In) & (side >> 31));
    }
}
