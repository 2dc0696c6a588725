using System.Runtime.CompilerServices;

namespace TvDenoise.Solver.Exact;

// How the search reads and writes a node. Tests on neighbours are gathered into sets of bits
// without branching, because one wrong guess by the processor costs more than all the tests.
internal sealed unsafe partial class GridMaxFlow
{
    // The bits of a node's state. Roots have neither tree bit.
    private const int Link = 0x1F;
    private const int InSourceTree = 0x20;
    private const int InSinkTree = 0x40;
    private const int Active = 0x80;
    private const int Touched = 0x100;

    /// <summary>On the path of the augmentation in hand, or gathered for it.</summary>
    private const int Taken = 0x200;

    // A link is one of these, or one more than the index of the arc to the parent.
    private const int NoParent = 0;
    private const int Orphan = MostArcs + 1;

    private const int SourceSide = 1;
    private const int SinkSide = -1;

    private readonly int* _heights = state.Grid.Heights;
    private readonly int* _labels = state.Labels;
    private readonly ushort* _states = state.States;
    private readonly TreeMark* _marks = state.Marks;
    private readonly Arc* _evenArcs = state.Arcs;
    private readonly int _arcCount = state.Grid.RunCount;
    private readonly int _half = state.Layout.Half;
    private readonly nint _capacityMask = state.Grid.IsUniform ? 0 : -1;

    private NodeQueue _touched;

    // The region in hand holds the labels from _lowest, _span of them.
    private int _lowest;
    private uint _span;
    private int _balance;

    [MethodImpl(Jit.Inline)]
    private static int Bit(bool condition) => condition ? 1 : 0;

    [MethodImpl(Jit.Inline)]
    private static int SignBit(int value) => value >>> 31;

    /// <summary>The side of a node with a parent, and otherwise 0.</summary>
    [MethodImpl(Jit.Inline)]
    private static int TreeOf(int state) =>
        (int)((uint)state / InSourceTree % 2) - (int)((uint)state / InSinkTree % 2);

    /// <summary>The link of a node whose parent lies along one of its arcs.</summary>
    [MethodImpl(Jit.Inline)]
    private static int LinkAlong(int arc) => arc + 1;

    /// <summary>The link of a node that lies along one of its parent's arcs.</summary>
    [MethodImpl(Jit.Inline)]
    private static int LinkBack(int arc) => (arc ^ 1) + 1;

    [MethodImpl(Jit.Inline)]
    private void EnterRegionOf(nint node)
    {
        _lowest = _labels[node] & (-2 << _bit);
        _balance = _stage.Balance(_lowest + (1 << _bit));
    }

    [MethodImpl(Jit.Inline)]
    private bool InRegion(nint node) => (uint)(_labels[node] - _lowest) < _span;

    [MethodImpl(Jit.Inline)]
    private int LinkOf(nint node) => _states[node] & Link;

    [MethodImpl(Jit.Inline)]
    private Arc* ArcsOf(nint node)
    {
        int allBitsIfOdd = (int)((_half - 1 - node) >> 31);
        return _evenArcs + (_arcCount & allBitsIfOdd);
    }

    [MethodImpl(Jit.Inline)]
    private Arc* ArcToParent(nint node) => ArcsOf(node) + LinkOf(node) - 1;

    /// <summary>What the arc can still carry away from the node (side 1) or towards it (-1).</summary>
    [MethodImpl(Jit.Inline)]
    private int Room(nint node, Arc* arc, int side) =>
        arc->Capacities[node & _capacityMask] - (side * arc->Sign * arc->Flows[node]);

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
        return SignBit(-leaning) - SignBit(leaning);
    }

    [MethodImpl(Jit.Inline)]
    private void SetLink(nint node, int link, int side) =>
        SetState(node, link | (InSourceTree << SignBit(side)));

    /// <summary>Leaves the node a root or free, as its height says.</summary>
    [MethodImpl(Jit.Inline)]
    private void Unlink(nint node) => SetState(node, NoParent);

    [MethodImpl(Jit.Inline)]
    private void SetState(nint node, int place)
    {
        int before = _states[node];
        _touched.AddIf((before & Touched) == 0, (int)node);
        _states[node] = (ushort)((before & Active) | Touched | place);
    }

    [MethodImpl(Jit.Inline)]
    private Neighborhood LookAround(nint node)
    {
        int inside = 0;
        int sources = 0;
        int sinks = 0;
        int outward = 0;
        int inward = 0;
        Arc* first = ArcsOf(node);
        for (Arc* arc = first + _arcCount - 1; arc >= first; arc--)
        {
            nint other = node + arc->Offset;
            int leaning = Leaning(other);
            int leaving = arc->Sign * arc->Flows[node];
            int capacity = arc->Capacities[node & _capacityMask];
            inside = (2 * inside) + Bit(InRegion(other));
            sources = (2 * sources) + SignBit(-leaning);
            sinks = (2 * sinks) + SignBit(leaning);
            outward = (2 * outward) + Bit(leaving != capacity);
            inward = (2 * inward) + Bit(leaving != -capacity);
        }

        return new Neighborhood(sources & inside, sinks & inside, outward & inside, inward & inside);
    }

    /// <summary>Sets of the arcs that stay in the region: by their tree, and by their room.</summary>
    [method: MethodImpl(Jit.Inline)]
    private readonly struct Neighborhood(int sources, int sinks, int outward, int inward)
    {
        public readonly int Sources = sources;
        public readonly int Sinks = sinks;
        public readonly int Out = outward;
        public readonly int In = inward;

        [MethodImpl(Jit.Inline)]
        public int Tree(int side) => BySide(side, Sources, Sinks);

        /// <summary>The arcs along which a tree of this side can grow.</summary>
        [MethodImpl(Jit.Inline)]
        public int Open(int side) => BySide(side, Out, In);

        [MethodImpl(Jit.Inline)]
        private static int BySide(int side, int ifSource, int ifSink) =>
            ifSource ^ ((ifSource ^ ifSink) & (side >> 31));
    }
}
