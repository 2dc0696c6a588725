using TvDenoise.Solver;

namespace TvDenoise.Imaging;

/// <summary>Turns measured noise into Beta and a threshold, for each fidelity. docs/choosing.md gives the rules in words.</summary>
internal sealed class AutomaticStrength(DenoiseOptions options, NoiseModel noise, FidelityKind fidelity, ColorMode mode, int white)
{
    // Under L1 a shape goes when Beta * perimeter * pi / 4 exceeds its area: one pixel from 0.32, two from 0.42,
    // three from 0.48, a thin line or a square of four from 0.64, a block of six from 0.76, and one of nine from 0.95.
    public const double KeepsAll = 0.3, RemovesPairs = 0.45, KeepsLines = 0.6, RemovesClumps = 0.8, RemovesBlocks = 1;

    /// <summary>A mask's holes are filled only if Beta is above 0, however clean the rest is.</summary>
    private const double LeastToFill = 0.01;

    public double Sigma => options.Sigma ?? fidelity switch
    {
        FidelityKind.L2 => noise.Sigma,
        FidelityKind.Poisson => Math.Sqrt(PhotonValue * noise.Outliers.Mean),
        _ => Math.Min(noise.Sigma, noise.Outliers.Sigma),
    };

    /// <summary>Never below one level, so that a clean picture still has a fidelity.</summary>
    public double? Threshold => fidelity switch
    {
        FidelityKind.Huber => Math.Max(Sigma, Plane.White / white),
        FidelityKind.TruncatedL2 => Math.Max(8 * Sigma, Plane.White / white),
        _ => null,
    };

    /// <summary>What one photon adds to a sample, where white is 255.</summary>
    private double PhotonValue => options.Gain * Plane.White / white ?? Math.Pow(noise.Photons.Sigma, 2);

    /// <summary>The rules hold for Cauchy-Crofton weights on one page. This keeps their effect under other weights.</summary>
    private double StencilFactor => Stencil.Flat(options.Neighborhood, options.Weights).BetaFactor
        * (options.Volume && fidelity == FidelityKind.L1 ? 4.0 / 6 : 1) * (options.EdgeAdaptive ? 1.15 : 1) * (mode == ColorMode.Coupled && noise.IsColor ? 1.5 : 1);

    public double Beta(bool chroma) => Math.Max(options.Mask is null ? 0 : LeastToFill, StencilFactor * fidelity switch
    {
        FidelityKind.L1 => ForL1(),
        FidelityKind.Huber => Math.Max(Spectrum(chroma).BetaFor(Sigma) * 0.8, 0.9 * Math.Min(options.Threshold ?? Threshold!.Value, 2 * Threshold!.Value)),

        // Near a value v the fidelity is L2 over 2v, and the noise's variance is v times the value of a photon.
        FidelityKind.Poisson => noise.Outliers.Mean > 0 ? noise.Photons.BetaFor(Math.Sqrt(PhotonValue)) / (2 * Math.Sqrt(noise.Outliers.Mean)) : 0,
        _ => (chroma ? 1.2 : 1) * (options.Sigma is { } sigma ? Spectrum(chroma).BetaFor(sigma) : Spectrum(chroma).Beta(chroma)),
    });

    private NoiseSpectrum Spectrum(bool chroma) => mode != ColorMode.Opponent ? noise.Colors : chroma ? noise.Chroma : noise.Luma;

    private double ForL1()
    {
        Outliers outliers = noise.Outliers;
        if (outliers.IsBilevel)
            return outliers.LoneShare == 0 ? KeepsAll : outliers.LoneShare < 0.015 ? RemovesPairs : outliers.Share < 0.12 ? KeepsLines : RemovesClumps;
        double forImpulses = outliers.Share < 0.04 ? RemovesPairs : outliers.Share < 0.15 ? KeepsLines : outliers.Share < 0.3 ? RemovesClumps : RemovesBlocks;
        return Math.Max(forImpulses, Math.Min(0.3 + (Sigma / 30), 1.3));
    }
}
