using System.Runtime.CompilerServices;

namespace TvDenoise.Solver.Exact;

/// <summary>Boykov and Kolmogorov's two search trees on the grid, for one thread.</summary>
/// <remarks>
/// It touches only the pixels near its seeds. A pixel without a parent is a root of the source
/// tree when its height is above the balance, a root of the sink tree when it is below, and
/// free when it is level. At the end the source tree is the smallest side of a minimum cut.
/// </remarks>
internal sealed unsafe partial class GridMaxFlow(SolverState state, CancellationToken token)
{
    /// <summary>So few that the work stays in one part of the picture, and in cache.</summary>
    private const int SeedsAtOnce = 16;

    private NodeQueue _active;
    private Stage _stage;
    private int _bit;

    /// <summary>Starts on the cut of every region at its middle level.</summary>
    public void Begin(Stage stage, int bit)
    {
        _stage = stage;
        _bit = bit;
        _span = 2u << bit;
        _time = 0;
        _others = [];
        _touched.Clear();
    }

    /// <summary>Grows the trees from some nodes, until they can grow no more.</summary>
    [MethodImpl(Kernel.Hot)]
    public void Search(ReadOnlySpan<int> seeds)
    {
        for (int next = 0; next < seeds.Length;)
        {
            for (int end = Math.Min(seeds.Length, next + SeedsAtOnce); next < end; next++)
            {
                if (HasCut(seeds[next]))
                    Activate(seeds[next]);
                if (next + SeedsAtOnce < seeds.Length)
                    PrefetchAround(seeds[next + SeedsAtOnce]);
            }

            while (_active.TryTake(out int node))
            {
                EnterRegionOf(node);
                Grow(node);
            }

            token.ThrowIfCancellationRequested();
        }
    }

    /// <summary>Lists where a wall may have stopped the trees: at these nodes or their neighbours.</summary>
    [MethodImpl(Kernel.Hot)]
    public void ListTouchedNear(Walls walls, int band, ref NodeQueue seeds)
    {
        foreach (int node in _touched.Items)
        {
            if (!walls.IsNear(node, band))
                continue;
            seeds.Add(node);
            for (int index = 0; index < _arcCount; index++)
                seeds.Add(node + ArcsOf(node)[index].Offset);
        }
    }

    /// <summary>Readies this search to go on with the trees of others, which have ended.</summary>
    public void TakeOver(GridMaxFlow[] searches)
    {
        _others = searches;
        foreach (GridMaxFlow search in searches)
            _time = Math.Max(_time, search._time);
        _time++;
    }

    /// <summary>False in a wall or the border, and where a region's middle is beyond the levels.</summary>
    [MethodImpl(Jit.Inline)]
    private bool HasCut(nint node)
    {
        int middle = (_labels[node] & (-2 << _bit)) + (1 << _bit);
        return _labels[node] >= 0 && middle < state.Problem.Levels;
    }

    /// <summary>A seed's surroundings lie in dozens of cache lines, which are slow one by one.</summary>
    [MethodImpl(Kernel.Hot)]
    private void PrefetchAround(nint seed)
    {
        GridLayout layout = state.Layout;
        nint even = seed < _half ? seed : seed - _half;
        int* across = state.Grid.Flows(0);
        int* down = state.Grid.Flows(1);
        for (nint row = even - layout.Stride; row <= even + layout.Stride; row += layout.Stride)
        {
            for (nint node = row; node <= row + _half; node += _half)
            {
                Lanes.Prefetch(_heights + node);
                Lanes.Prefetch(_labels + node);
                Lanes.Prefetch(_states + node);
                Lanes.Prefetch(_marks + node);
                Lanes.Prefetch(across + node);
                Lanes.Prefetch(down + node);
            }
        }
    }

    [MethodImpl(Jit.Inline)]
    private void Activate(nint node)
    {
        _active.AddIf((_states[node] & Active) == 0, (int)node);
        _states[node] |= Active;
    }

    [MethodImpl(Kernel.Hot)]
    private void Grow(nint node)
    {
        _states[node] &= unchecked((ushort)~Active);
        int side = SideOf(node);
        while (side != 0 && SideOf(node) == side)
        {
            Neighborhood around = LookAround(node);
            int open = around.Open(side);
            int bridges = open & around.Tree(-side);
            if (bridges == 0)
            {
                Claim(node, open & ~around.Tree(side), side);
                return;
            }

            Augment(node, ArcsOf(node) + Bits.Lowest(bridges), side);
            while (_orphans.TryTake(out int orphan))
                Adopt(orphan);
        }
    }

    /// <summary>Makes children of some free neighbours.</summary>
    [MethodImpl(Jit.Inline)]
    private void Claim(nint node, int freeArcs, int side)
    {
        Arc* arcs = ArcsOf(node);
        TreeMark mark = LinkOf(node) == NoParent
            ? new TreeMark(_time, 1)
            : new TreeMark(_marks[node].Time, _marks[node].Depth + 1);
        for (; freeArcs != 0; freeArcs &= freeArcs - 1)
        {
            int index = Bits.Lowest(freeArcs);
            nint child = node + arcs[index].Offset;
            SetLink(child, LinkBack(index), side);
            _marks[child] = mark;
            Activate(child);
        }
    }
}
