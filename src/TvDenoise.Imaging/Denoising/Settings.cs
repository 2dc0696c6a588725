using System.Globalization;
using TvDenoise.Solver;

namespace TvDenoise.Imaging;

/// <summary>
/// The energy's parameters for some pages: those that were given, and the rest chosen from
/// their noise.
/// </summary>
internal sealed record Settings(
    FidelityKind Fidelity,
    ColorMode ColorMode,
    double Beta,
    double ChromaBeta,
    double? Threshold,
    double? NoiseSigma)
{
    /// <summary>ChromaBeta over Beta when only Beta is given. Pinned results depend on it.</summary>
    public const double ChromaFactor = 1.6;

    /// <summary>The default threshold of TruncatedL2 in sigmas. Huber's is one sigma.</summary>
    private const double TruncatedSigmas = 8;

    /// <summary>Null when Beta was given.</summary>
    public NoiseKind? Noise { get; init; }

    /// <summary>What the user should know about the choice.</summary>
    public IReadOnlyList<string> Warnings { get; init; } = [];

    /// <summary>What was measured. It is there whenever the options need it.</summary>
    public NoiseModel? Model { get; init; }

    /// <summary>The factor that the user put on the automatic choice.</summary>
    public double Strength { get; init; } = 1;

    /// <param name="sample">Some or all of the pages that are to share these settings.</param>
    public static Settings Choose(DenoiseOptions options, IReadOnlyList<QuantizedPage> sample, Workers workers)
    {
        ColorMode? asked = options.NeedsSeparateColors ? options.ColorMode ?? ColorMode.Separate : options.ColorMode;
        if (options.Beta is { } beta)
            return AsGiven(options, beta, asked ?? ColorMode.Opponent, sample, workers);

        var survey = new NoiseSurvey(sample, separateColors: asked is not (null or ColorMode.Opponent), workers);
        ColorMode mode = asked ?? survey.Model.ColorMode;
        var chosen = new AutomaticStrength(options, mode, survey, workers);
        double strength = options.Strength ?? 1;
        double sigma = options.Sigma ?? chosen.Model.Sigma;
        double? threshold = chosen.Threshold ?? DefaultThreshold(chosen.Fidelity, sigma, survey.Blocks.Level);
        return new Settings(
            chosen.Fidelity,
            mode,
            Tidy(chosen.Beta) * strength,
            Tidy(chosen.ChromaBeta) * strength,
            options.Threshold ?? Tidy(threshold),
            sigma)
        {
            Noise = chosen.Kind,
            Warnings = chosen.Warnings,
            Model = chosen.Model,
            Strength = strength,
        };
    }

    public Settings Halved() => this with { Beta = Tidy(Beta / 2), ChromaBeta = Tidy(ChromaBeta / 2) };

    public Fidelity DataTerm() => Fidelity switch
    {
        FidelityKind.L2 => Solver.Fidelity.L2,
        FidelityKind.L1 => Solver.Fidelity.L1,
        FidelityKind.Poisson => Solver.Fidelity.Poisson,
        FidelityKind.Huber => Solver.Fidelity.Huber(Threshold!.Value),
        _ => Solver.Fidelity.TruncatedL2(Threshold!.Value),
    };

    private static Settings AsGiven(
        DenoiseOptions options,
        double beta,
        ColorMode mode,
        IReadOnlyList<QuantizedPage> sample,
        Workers workers)
    {
        FidelityKind fidelity = options.Fidelity ?? FidelityKind.L2;
        double factor = fidelity == FidelityKind.L1 ? 1 : ChromaFactor;
        double chromaBeta = options.ChromaBeta ?? Math.Min(beta * factor, double.MaxValue);
        var settings = new Settings(fidelity, mode, beta, chromaBeta, options.Threshold, null);
        if (!options.MeasuresNoise)
            return settings;
        var survey = new NoiseSurvey(sample, separateColors: false, workers);
        double? measured = DefaultThreshold(fidelity, survey.Model.Sigma, survey.Blocks.Level);
        return settings with { Threshold = options.Threshold ?? Tidy(measured), Model = survey.Model };
    }

    /// <summary>Never below one level, so that a clean picture still has a fidelity.</summary>
    private static double? DefaultThreshold(FidelityKind kind, double sigma, double level) => kind switch
    {
        FidelityKind.Huber => Math.Max(sigma, level),
        FidelityKind.TruncatedL2 => Math.Max(TruncatedSigmas * sigma, level),
        _ => null,
    };

    private static double? Tidy(double? value) => value is { } known ? Tidy(known) : null;

    /// <summary>Three digits, so that a value typed from a table gives the same pixels.</summary>
    private static double Tidy(double value) =>
        double.Parse(value.ToString("G3", CultureInfo.InvariantCulture), CultureInfo.InvariantCulture);
}
