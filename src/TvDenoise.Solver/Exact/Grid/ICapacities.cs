namespace TvDenoise.Solver.Exact;

/// <summary>Where a grid's capacities come from. As a type argument, it costs no call for each edge.</summary>
internal interface ICapacities
{
    /// <summary>Of the edge that leaves a pixel.</summary>
    int Of(int direction, int x, int row);
}
