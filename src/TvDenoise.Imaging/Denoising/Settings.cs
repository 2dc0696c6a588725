using System.Globalization;
using TvDenoise.Solver;

namespace TvDenoise.Imaging;

/// <summary>The energy's parameters for one file: those that were given, and the rest chosen from its noise.</summary>
internal sealed record Settings(FidelityKind Fidelity, ColorMode ColorMode, double Beta, double ChromaBeta, double? Threshold, double? NoiseSigma)
{
    /// <summary>ChromaBeta over Beta when only Beta is given. Pinned results depend on it.</summary>
    private const double ChromaFactor = 1.6;

    /// <summary>Null when Beta was given.</summary>
    public NoiseKind? Noise { get; init; }

    /// <summary>What the user should know about the choice.</summary>
    public IReadOnlyList<string> Warnings { get; init; } = [];

    /// <summary>What was measured. It is there whenever Beta was not given.</summary>
    public NoiseModel? Model { get; init; }

    /// <param name="sample">Some or all of the pages that are to share these settings.</param>
    public static Settings Choose(DenoiseOptions options, IReadOnlyList<QuantizedPage> sample, Workers workers)
    {
        workers.Token.ThrowIfCancellationRequested();
        var noise = new NoiseModel(sample);
        int white = sample.Max(page => page.Page.Type.MaxLevel);
        bool impulses = options is { Fidelity: null, Beta: null, MethodOptions.IsContinuous: false } && (noise.Outliers.IsBilevel || noise.Outliers.IsImpulseNoise);
        FidelityKind fidelity = options.Fidelity ?? (impulses ? FidelityKind.L1 : FidelityKind.L2);
        ColorMode mode = options.ColorMode ?? (options.NeedsSeparateColors ? ColorMode.Separate : ColorMode.Opponent);
        var automatic = new AutomaticStrength(options, noise, fidelity, mode, white);
        double? threshold = options.Threshold ?? Tidy(automatic.Threshold);
        if (options.Beta is { } given)
            return new(fidelity, mode, given, options.ChromaBeta ?? Math.Min(given * (fidelity == FidelityKind.L1 ? 1 : ChromaFactor), double.MaxValue), threshold, null);

        double Scaled(bool chroma) => Tidy(automatic.Beta(chroma)) * (options.Strength ?? 1) ?? 0;
        return new(fidelity, mode, Scaled(false), Scaled(noise.IsColor && mode == ColorMode.Opponent), threshold, automatic.Sigma)
        {
            Noise = impulses ? NoiseKind.Impulses : noise.Sigma > 0 ? NoiseKind.White : NoiseKind.None,
            Model = noise,
        };
    }

    /// <summary>The options that give these settings without any choice.</summary>
    public DenoiseOptions Pin(DenoiseOptions options) =>
        options with { Fidelity = Fidelity, ColorMode = ColorMode, Beta = Beta, ChromaBeta = ChromaBeta, Threshold = Threshold };

    public Fidelity DataTerm() => Fidelity switch
    {
        FidelityKind.L2 => Solver.Fidelity.L2,
        FidelityKind.L1 => Solver.Fidelity.L1,
        FidelityKind.Poisson => Solver.Fidelity.Poisson,
        FidelityKind.Huber => Solver.Fidelity.Huber(Threshold!.Value),
        _ => Solver.Fidelity.TruncatedL2(Threshold!.Value),
    };

    /// <summary>Three digits, so that a value typed from a table gives the same pixels.</summary>
    private static double? Tidy(double? value) =>
        value is { } known ? double.Parse(known.ToString("G3", CultureInfo.InvariantCulture), CultureInfo.InvariantCulture) : null;
}
