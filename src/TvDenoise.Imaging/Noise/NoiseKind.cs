namespace TvDenoise.Imaging;

/// <summary>The kind of noise that was found in a picture.</summary>
public enum NoiseKind
{
    /// <summary>Nothing looks like noise.</summary>
    None,

    /// <summary>Grain of one strength, in which each pixel is on its own.</summary>
    White,

    /// <summary>
    /// Grain that is coarser than a pixel, as a camera's processing or enlarging leaves it.
    /// </summary>
    Correlated,

    /// <summary>Grain that has been through JPEG compression.</summary>
    Compressed,

    /// <summary>Grain whose strength changes with brightness or place.</summary>
    Varying,

    /// <summary>A few pixels far from their neighbours, on top of any grain.</summary>
    HotPixels,

    /// <summary>Salt and pepper: many pixels that have lost their value.</summary>
    Impulses,

    /// <summary>Stray dots on a page of black and white.</summary>
    Specks,

    /// <summary>The noise of counted light, whose variance grows in step with brightness.</summary>
    Photons,
}
