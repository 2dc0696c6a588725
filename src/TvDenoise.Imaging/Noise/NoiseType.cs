namespace TvDenoise.Imaging;

/// <summary>The kinds of noise that can be added to a picture.</summary>
public enum NoiseType
{
    /// <summary>Normal, and independent from sample to sample.</summary>
    Gaussian,

    /// <summary>With longer tails than Gaussian noise.</summary>
    Laplace,

    /// <summary>Whole pixels turned black or white.</summary>
    SaltAndPepper,

    /// <summary>That of counting photons.</summary>
    Poisson,
}
