using TvDenoise.Solver.MaxFlow;

namespace TvDenoise.Solver.Classic;

/// <summary>Builds the network of the papers: a node per pixel, and an edge each way per pair of neighbours.</summary>
internal static class PixelNetwork
{
    public static double BytesFor(double pixels, int directions) => Network.BytesFor(pixels, pixels * directions);

    public static Network Allocate(Problem problem) =>
        new(problem.Observed.Count, checked(problem.Observed.Count * problem.Stencil.Directions.Length));

    /// <summary>Adds the binary problem of one level, on the nodes from <paramref name="firstNode"/>. The source side is at or above the level.</summary>
    public static void AddLevel(Network network, CutProblem problem, int level, int firstNode, CancellationToken token)
    {
        for (int pixel = 0; pixel < problem.Problem.Observed.Count; pixel++)
            network.Supply(firstNode + pixel, -problem.Slope(pixel, level));
        problem.Problem.ForEachEdge(Connect, token);

        void Connect(int near, int far, int direction)
        {
            long capacity = problem.Capacity(direction, near);
            network.Connect(firstNode + near, firstNode + far, capacity, capacity);
        }
    }
}
