using TvDenoise.Solver.MaxFlow;

namespace TvDenoise.Solver.Classic;

/// <summary>The network of the papers: a node per pixel, and an edge per pair of neighbours.</summary>
internal static class PixelNetwork
{
    public static double BytesFor(double pixels, int directions) =>
        Network.BytesFor(pixels, pixels * directions);

    public static Network Allocate(CutProblem problem)
    {
        int pixels = problem.Observed.Count;
        return new(pixels, checked(pixels * problem.Directions.Length));
    }

    /// <summary>Adds the binary problem of one level. The source side is at or above it.</summary>
    public static void AddLevel(
        Network network, CutProblem problem, int level, int firstNode, CancellationToken token)
    {
        for (int pixel = 0; pixel < problem.Observed.Count; pixel++)
            network.Supply(firstNode + pixel, -problem.Slope(pixel, level));
        problem.Source.ForEachEdge(Connect, token);

        void Connect(int near, int far, int direction)
        {
            long capacity = problem.Capacity(direction, near);
            network.Connect(firstNode + near, firstNode + far, capacity, capacity);
        }
    }
}
