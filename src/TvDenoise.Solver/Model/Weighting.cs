namespace TvDenoise.Solver;

/// <summary>How much each neighbour counts in the total variation.</summary>
public enum Weighting
{
    /// <summary>Near the Euclidean length of level lines, so one Beta suits any stencil.</summary>
    CauchyCrofton,

    /// <summary>One over the distance to the neighbour.</summary>
    Unit,

    /// <summary>0.26 and 0.19, for 8 neighbours only.</summary>
    DarbonSigelle,
}
