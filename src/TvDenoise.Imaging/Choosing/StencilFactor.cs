using TvDenoise.Solver;

namespace TvDenoise.Imaging;

/// <summary>Betas are found for four neighbours on one page. This keeps their effect under other weights.</summary>
internal static class StencilFactor
{
    /// <summary>Edge weights are under 1 on the whole.</summary>
    private const double EdgeAdaptiveFactor = 1.15;

    /// <summary>One norm over three colours is less than their three norms together.</summary>
    private const double CoupledFactor = 1.5;

    /// <summary>In a volume a pixel has six neighbours for four.</summary>
    private const double VolumeFactor = 4.0 / 6;

    public static double Of(DenoiseOptions options, bool couplesColors)
    {
        double factor = Stencil.Flat(options.Neighborhood, options.Weights).BetaFactor;
        if (options.Volume)
            factor *= VolumeFactor;
        if (options.EdgeAdaptive)
            factor *= EdgeAdaptiveFactor;
        return couplesColors ? factor * CoupledFactor : factor;
    }
}
