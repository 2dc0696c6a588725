using System.Runtime.CompilerServices;
using TvDenoise.Solver.Vectors;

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

    /// <summary>Gains the leaks that a run opens for lower bits.</summary>
    public Seeds Seeds { get; } = new();

    /// <summary>Cuts each region that has a seed at its middle level, and moves the labels.</summary>
    /// <param name="seeds">Of each region either all, or none.</param>
    [MethodImpl(Kernel.Hot)]
    public void Run(ReadOnlySpan<int> seeds, Stage stage, int bit)
    {
        _span = 2u << bit;
        _time = 0;
        _mostSupply = stage.IsOneBit ? CutProblem.Headroom / 2 : (1 << (stage.Shift + bit)) - 1;
        for (int next = 0; next < seeds.Length;)
        {
            for (int end = Math.Min(seeds.Length, next + SeedsAtOnce); next < end; next++)
            {
                Activate(seeds[next]);
                if (next + SeedsAtOnce < seeds.Length)
                    PrefetchAround(seeds[next + SeedsAtOnce]);
            }

            while (_active.TryTake(out int node))
            {
                EnterRegionOf(node, stage, bit);
                Grow(node);
            }

            token.ThrowIfCancellationRequested();
        }

        Relabel(stage, bit);
        if (bit > stage.LowBit)
            FindNewLeaks(bit);
        _touched.Clear();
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

    /// <summary>Keeps each label within its half of the region, as near as may be to its height.</summary>
    [MethodImpl(Kernel.Hot)]
    private void Relabel(Stage stage, int bit)
    {
        int last = state.Problem.Levels - 1;
        int width = 1 << bit;
        foreach (int node in _touched.Items)
        {
            EnterRegionOf(node, stage, bit);
            int lowest = _lowest + (Bit(SideOf(node) == SourceSide) << bit);
            int highest = Math.Min(lowest + width - 1, last);
            _labels[node] = SingleLane.Clamp(_heights[node] >> stage.Shift, lowest, highest);
            _states[node] = NoParent;
        }
    }

    [MethodImpl(Kernel.Hot)]
    private void FindNewLeaks(int bit)
    {
        uint lowerBits = (1u << bit) - 1;
        foreach (int node in _touched.Items)
        {
            Arc* arcs = ArcsOf(node);
            int label = _labels[node];
            for (int index = 0; index < _arcCount; index++)
            {
                int other = node + arcs[index].Offset;
                int differing = label ^ _labels[other];
                bool differsInLowerBitsOnly = (uint)(differing - 1) < lowerBits;
                if (!differsInLowerBitsOnly)
                    continue;
                bool isHigher = label > _labels[other];
                if (Room(node, arcs + index, isHigher ? SourceSide : SinkSide) > 0)
                    Seeds.Add(isHigher ? node : other, differing);
            }
        }
    }
}
