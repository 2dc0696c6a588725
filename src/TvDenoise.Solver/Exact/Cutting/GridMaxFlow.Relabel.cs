using System.Runtime.CompilerServices;
using TvDenoise.Solver.Vectors;

namespace TvDenoise.Solver.Exact;

// Moving the labels of the touched nodes to their side of the finished cut.
internal sealed unsafe partial class GridMaxFlow
{
    /// <summary>Keeps each label within its half of the region, as near as may be to its height.</summary>
    [MethodImpl(Kernel.Hot)]
    public void Relabel()
    {
        int last = state.Problem.Levels - 1;
        int width = 1 << _bit;
        foreach (int node in _touched.Items)
        {
            EnterRegionOf(node);
            int lowest = _lowest + (Bit(SideOf(node) == SourceSide) << _bit);
            int highest = Math.Min(lowest + width - 1, last);
            _labels[node] = SingleLane.Clamp(_heights[node] >> _stage.Shift, lowest, highest);
            _states[node] = NoParent;
        }
    }

    /// <summary>Files the leaks that the cut has opened for lower bits.</summary>
    [MethodImpl(Kernel.Hot)]
    public void FindNewLeaks(Seeds seeds)
    {
        uint lowerBits = (1u << _bit) - 1;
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
                    seeds.Add(isHigher ? node : other, differing);
            }
        }
    }
}
