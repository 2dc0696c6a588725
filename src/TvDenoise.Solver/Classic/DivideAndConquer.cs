using TvDenoise.Solver.MaxFlow;

namespace TvDenoise.Solver.Classic;

/// <summary>
/// Darbon and Sigelle 2005: cut at the middle level, then solve each connected component on
/// its half of the levels.
/// </summary>
internal sealed class DivideAndConquer
{
    private const int Outside = -1;

    private readonly CutProblem _problem;
    private readonly Neighbors _neighbors;
    private readonly Network _network;
    private readonly MinimumCut _cut;
    private readonly Stack<Region> _pending = new();

    // The lowest level that each pixel may still take. Next to a region, it says whether a
    // pixel ends above or below it.
    private readonly int[] _floor;
    private readonly int[] _node;

    private DivideAndConquer(CutProblem problem, Plane result, MaxFlowAlgorithm algorithm)
    {
        _problem = problem;
        _neighbors = new Neighbors(problem);
        _floor = result.Samples;
        _network = PixelNetwork.Allocate(problem);
        _cut = new MinimumCut(_network, algorithm);
        _node = new int[result.Count];
        _node.AsSpan().Fill(Outside);
    }

    /// <returns>The number of cuts.</returns>
    public static int Solve(
        CutProblem problem, Plane result, MaxFlowAlgorithm algorithm, CancellationToken token)
    {
        var method = new DivideAndConquer(problem, result, algorithm);
        Array.Clear(result.Samples, 0, result.Count);
        List<int> allPixels = [.. Enumerable.Range(0, result.Count)];
        method._pending.Push(new Region(allPixels, 0, result.Levels - 1));
        while (method._pending.Count > 0)
            method.Divide(method._pending.Pop(), token);
        return method._cut.Count;
    }

    private void Divide(Region region, CancellationToken token)
    {
        int middle = (region.Lowest + region.Highest + 1) / 2;
        Build(region, middle, token);
        foreach (int node in _cut.Find(token))
            _floor[region.Pixels[node]] = middle;
        foreach (int pixel in region.Pixels)
        {
            if (_node[pixel] == Outside)
                continue;
            token.ThrowIfCancellationRequested();
            int lowest = _floor[pixel];
            int highest = lowest == middle ? region.Highest : middle - 1;
            List<int> component = TakeComponent(pixel);
            if (lowest < highest)
                _pending.Push(new Region(component, lowest, highest));
        }
    }

    private void Build(Region region, int level, CancellationToken token)
    {
        _network.Reset(region.Pixels.Count);
        for (int node = 0; node < region.Pixels.Count; node++)
            _node[region.Pixels[node]] = node;
        foreach (int pixel in region.Pixels)
        {
            token.ThrowIfCancellationRequested();
            _network.Supply(_node[pixel], -_problem.Slope(pixel, level));
            foreach (var (other, capacity) in _neighbors.Of(pixel))
            {
                bool endsAbove = _floor[other] > region.Highest;
                if (_node[other] == Outside)
                    _network.Supply(_node[pixel], endsAbove ? capacity : -capacity);
                else if (other > pixel)
                    _network.Connect(_node[pixel], _node[other], capacity, capacity);
            }
        }
    }

    /// <summary>Removes from the region a pixel's component on its side of the cut.</summary>
    private List<int> TakeComponent(int start)
    {
        List<int> component = [start];
        _node[start] = Outside;
        for (int next = 0; next < component.Count; next++)
        {
            foreach (var (other, _) in _neighbors.Of(component[next]))
            {
                if (_node[other] == Outside || _floor[other] != _floor[start])
                    continue;
                _node[other] = Outside;
                component.Add(other);
            }
        }

        return component;
    }

    private readonly record struct Region(List<int> Pixels, int Lowest, int Highest);
}
