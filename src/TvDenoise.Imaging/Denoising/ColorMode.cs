namespace TvDenoise.Imaging;

/// <summary>How a colour picture becomes planes.</summary>
public enum ColorMode
{
    /// <summary>Brightness and two colour differences.</summary>
    Opponent,

    /// <summary>Red, green and blue, each on its own.</summary>
    Separate,

    /// <summary>Red, green and blue under one norm of the gradient.</summary>
    Coupled,
}
