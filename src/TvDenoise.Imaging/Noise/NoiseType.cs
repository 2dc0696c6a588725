namespace TvDenoise.Imaging;

/// <summary>The kinds of noise that can be added to a picture.</summary>
public enum NoiseType
{
    Gaussian,
    Laplace,
    SaltAndPepper,
    Poisson,
}
