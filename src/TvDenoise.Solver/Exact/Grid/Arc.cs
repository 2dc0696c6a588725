namespace TvDenoise.Solver.Exact;

/// <summary>One way out of a node. Arcs 2d and 2d + 1 go along and against direction d.</summary>
internal unsafe struct Arc
{
    /// <summary>Indexed by the node. Times <see cref="Sign"/>, it is the flow that leaves.</summary>
    public int* Flows;

    /// <summary>Indexed by the node, or by 0 where the grid is uniform.</summary>
    public int* Capacities;

    public int Offset;

    public int Sign;

    /// <summary>Writes the arcs of the even columns, and then those of the odd ones.</summary>
    public static void ListAll(FlowGrid grid, Arc* arcs)
    {
        for (int parity = 0; parity < 2; parity++)
        {
            for (int direction = 0; direction < grid.Layout.Directions.Length; direction++)
            {
                *arcs++ = Of(grid, direction, parity, sign: 1);
                *arcs++ = Of(grid, direction, parity, sign: -1);
            }
        }
    }

    private static Arc Of(FlowGrid grid, int direction, int parity, int sign)
    {
        int offset = grid.Layout.Offset(direction, parity, sign);
        int toNearEnd = sign > 0 ? 0 : offset;
        return new Arc
        {
            Flows = grid.Flows(direction) + toNearEnd,
            Capacities = grid.IsUniform
                ? grid.UniformCapacities + direction
                : grid.Capacities(direction) + toNearEnd,
            Offset = offset,
            Sign = sign,
        };
    }
}
