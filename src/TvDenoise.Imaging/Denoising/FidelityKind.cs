namespace TvDenoise.Imaging;

/// <summary>The data term of the energy: the cost of giving u to a pixel observed as v.</summary>
public enum FidelityKind
{
    /// <summary>(u - v)^2, for ordinary noise.</summary>
    L2,

    /// <summary>|u - v|, for specks.</summary>
    L1,

    /// <summary>L2 up to a threshold and its tangent beyond, for both at once.</summary>
    Huber,

    /// <summary>u - v log u, for photon counts.</summary>
    Poisson,

    /// <summary>L2 up to a threshold and constant beyond. It is not convex.</summary>
    TruncatedL2,
}
