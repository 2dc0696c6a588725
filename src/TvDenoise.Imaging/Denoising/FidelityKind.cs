namespace TvDenoise.Imaging;

/// <summary>The data term of the energy.</summary>
public enum FidelityKind
{
    L2,
    L1,
    Huber,
    Poisson,
    TruncatedL2,
}
