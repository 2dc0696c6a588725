using System.Runtime.CompilerServices;

namespace TvDenoise.Imaging.Documents;

/// <summary>Edges that touch each other, summed up.</summary>
internal struct Chain
{
    public int Length { get; private set; }

    public float SteepestSlope { get; private set; }

    private float _slopes;
    private float _depths;
    private float _grains;

    public readonly float Slope => _slopes / Length;

    public readonly float Depth => _depths / Length;

    public readonly float Grain => _grains / Length;

    /// <inheritdoc cref="Edge.Sharpness"/>
    public readonly float Sharpness => _slopes / _depths;

    /// <param name="edges">In the order of their pixels.</param>
    /// <returns>The chains, and the number of each edge's own.</returns>
    [MethodImpl(Jit.Hot)]
    public static (Chain[] Chains, int[] Numbers) Link(Span<Edge> edges)
    {
        int[] numbers = FindParents(edges);
        int count = 0;

        // A parent comes before its children, so it has its number when they ask.
        for (int index = 0; index < edges.Length; index++)
            numbers[index] = numbers[index] == index ? count++ : numbers[numbers[index]];
        var chains = new Chain[count];
        for (int index = 0; index < edges.Length; index++)
            chains[numbers[index]].Add(edges[index]);
        return (chains, numbers);
    }

    /// <summary>Joins each edge to those on its left and in the row above, as a forest of disjoint sets.</summary>
    [MethodImpl(Jit.Hot)]
    private static int[] FindParents(Span<Edge> edges)
    {
        var parents = new int[edges.Length];
        int above = 0;
        for (int index = 0; index < edges.Length; index++)
        {
            int x = edges[index].X;
            int y = edges[index].Y;
            bool hasLeft = index > 0 && edges[index - 1].Y == y && edges[index - 1].X == x - 1;
            parents[index] = hasLeft ? parents[index - 1] : index;
            while (edges[above].Y < y - 1 || (edges[above].Y == y - 1 && edges[above].X < x - 1))
                above++;
            for (int other = above; edges[other].Y < y && edges[other].X <= x + 1; other++)
            {
                int ours = Root(parents, index);
                int theirs = Root(parents, other);
                parents[Math.Max(ours, theirs)] = Math.Min(ours, theirs);
            }
        }

        return parents;
    }

    [MethodImpl(Jit.Inline)]
    private static int Root(int[] parents, int index)
    {
        while (parents[index] != index)
            index = parents[index] = parents[parents[index]];
        return index;
    }

    [MethodImpl(Jit.Inline)]
    private void Add(in Edge edge)
    {
        Length++;
        SteepestSlope = Math.Max(SteepestSlope, edge.Slope);
        _slopes += edge.Slope;
        _depths += edge.Depth;
        _grains += edge.Grain;
    }
}
