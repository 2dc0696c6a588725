using TvDenoise.Solver.Classic;
using TvDenoise.Solver.MaxFlow;

namespace TvDenoise.Solver;

/// <summary>Proves finished labels from the problem alone, whichever method made them.</summary>
/// <remarks>
/// Under a convex fidelity, a picture is a minimiser when no set of its pixels gains by
/// rising one level, and none by falling one. Each of the two questions is a minimum cut.
/// </remarks>
internal sealed class NetworkProof
{
    private const int Up = 1;
    private const int Down = -1;

    /// <summary>The cost of leaving the levels: more than a pixel's edges can pay.</summary>
    private const long Forbidden = 1L << 62;

    private readonly CutProblem _problem;
    private readonly int[] _labels;
    private readonly Neighbors _neighbors;
    private readonly Network _network;
    private readonly MinimumCut _cut;

    private NetworkProof(CutProblem problem, Plane result, InjectedFault? fault)
    {
        _problem = problem;
        _labels = result.Samples;
        _neighbors = new Neighbors(problem);
        _network = PixelNetwork.Allocate(problem);
        _cut = new MinimumCut(_network, MaxFlowAlgorithm.BoykovKolmogorov, fault);
    }

    public static bool Holds(
        CutProblem problem, Plane result, CancellationToken token, InjectedFault? fault = null)
    {
        if (!result.IsWithinLevels())
            return false;
        var proof = new NetworkProof(problem, result, fault);
        return proof.NoSetGains(Up, token) && proof.NoSetGains(Down, token);
    }

    private bool NoSetGains(int move, CancellationToken token)
    {
        int pixels = _problem.Observed.Count;
        _network.Reset(pixels);
        for (int pixel = 0; pixel < pixels; pixel++)
        {
            token.ThrowIfCancellationRequested();
            Add(pixel, move);
        }

        // The smallest of the best sets is empty only when the best gain is zero.
        return _cut.Find(token).Count == 0 && _cut.AllProved;
    }

    private void Add(int pixel, int move)
    {
        int label = _labels[pixel];
        int crossed = Math.Max(label, label + move);
        bool mayMove = crossed >= 1 && crossed < _problem.Levels;
        _network.Supply(pixel, mayMove ? -move * _problem.Slope(pixel, crossed) : -Forbidden);
        foreach (var (other, capacity) in _neighbors.Of(pixel))
        {
            if (_labels[other] != label)
                _network.Supply(pixel, move * Math.Sign(_labels[other] - label) * capacity);
            else if (other > pixel)
                _network.Connect(pixel, other, capacity, capacity);
        }
    }
}
