using TvDenoise.Solver;

namespace TvDenoise.Imaging;

/// <summary>Refuses options that cannot work, before any file is read, and names what can.</summary>
internal static class OptionRules
{
    /// <summary>Far beyond any use, and small enough that no product of such numbers overflows.</summary>
    private const double Largest = 1e100;

    /// <param name="hasMask">Told apart from the options, since the mask is a file and is read only after this.</param>
    public static void Check(DenoiseOptions options, bool hasMask)
    {
        CheckStrength(options);
        CheckEnergy(options);
        CheckMethod(options, hasMask);
    }

    public static void Refuse(bool condition, string message)
    {
        if (condition)
            throw new TvException(TvErrorId.InvalidOptions, message);
    }

    public static void RequireNotNegative(double? value, string name) =>
        Refuse(value is { } given && !(given >= 0 && double.IsFinite(given)), $"-{name} must be a finite number, 0 or more.");

    public static void RequirePositive(double? value, string name) =>
        Refuse(value is { } given && !(given > 1 / Largest && given < Largest), $"-{name} must be a finite number above 0.");

    private static void CheckStrength(DenoiseOptions options)
    {
        RequireNotNegative(options.Beta, "Beta");
        RequireNotNegative(options.ChromaBeta, "ChromaBeta");
        RequireNotNegative(options.Strength, "Strength");
        RequireNotNegative(options.Sigma, "Sigma");
        RequirePositive(options.Gain, "Gain");
        Refuse(options.Strength > Largest || options.Sigma > Largest, "-Strength and -Sigma this large mean nothing. Use a large -Beta to flatten a picture.");
        Refuse(options.Beta is not null && (options.Strength ?? options.Sigma ?? options.Gain) is not null,
            "-Strength, -Sigma and -Gain steer the automatic strength, which -Beta replaces. Use them or -Beta.");
        Refuse(options.ChromaBeta is not null && options.Beta is null, "-ChromaBeta needs -Beta. To scale the automatic strength, use -Strength.");
        Refuse(options.ChromaBeta is not null && (options.ColorMode is ColorMode.Separate or ColorMode.Coupled || options.NeedsSeparateColors),
            "-ChromaBeta belongs to -ColorMode Opponent, without -Depth or -Fidelity Poisson. Use -Beta alone.");
        Refuse(options.Gain is not null && options.Fidelity != FidelityKind.Poisson, "-Gain describes photon noise. Use it with -Fidelity Poisson.");
        Refuse(options.Sigma is not null && options.Fidelity == FidelityKind.Poisson, "Photon noise has no single -Sigma. Use -Gain with -Fidelity Poisson.");
    }

    private static void CheckEnergy(DenoiseOptions options)
    {
        RequirePositive(options.Threshold, "Threshold");
        RequirePositive(options.PageSpacing, "PageSpacing");
        Refuse(options.Threshold is not null && options.Fidelity is not (FidelityKind.Huber or FidelityKind.TruncatedL2), "-Threshold needs -Fidelity Huber or TruncatedL2.");
        Refuse(options.Weights == Weighting.DarbonSigelle && options.Neighborhood != 8, "-Weights DarbonSigelle needs -Neighborhood 8.");
        Refuse(options.ColorMode == ColorMode.Opponent && options.NeedsSeparateColors, "-Depth and -Fidelity Poisson work on red, green and blue. Use -ColorMode Separate.");
        Refuse(options.PageSpacing is not null && !options.Volume, "-PageSpacing needs -Volume.");
        Refuse(options.Volume && (options.Neighborhood != 4 || options.EdgeAdaptive), "-Volume has 6 neighbours of fixed weight. Leave out -Neighborhood and -EdgeAdaptive.");
        Refuse(options.IsIsotropic && (options.Neighborhood != 4 || options.Weights != Weighting.CauchyCrofton),
            "-Isotropic and -ColorMode Coupled use the length of the gradient. Leave out -Neighborhood and -Weights.");
    }

    private static void CheckMethod(DenoiseOptions options, bool hasMask)
    {
        MethodOptions method = options.MethodOptions;
        string chosen = options.Method is null && options.IsIsotropic ? "-Isotropic or -ColorMode Coupled" : $"-Method {method.Method}";
        RequirePositive(options.Tolerance, "Tolerance");
        Refuse(options.IsIsotropic && !method.IsContinuous, $"{chosen} cannot solve an isotropic energy. Use -Method AcceleratedGradient, or -Neighborhood 16 for an exact result that is nearly isotropic.");
        Refuse(options.ColorMode == ColorMode.Coupled && !method.IsDual, $"{chosen} cannot couple colours. Use -Method AcceleratedGradient.");
        Refuse(method.IsContinuous && options.Fidelity is not (null or FidelityKind.L2), $"{chosen} solves -Fidelity L2 only. For {options.Fidelity}, use the default method.");
        Refuse(method.IsContinuous && (hasMask || options.Volume || options.EdgeAdaptive), $"{chosen} takes no -Mask, -Volume or -EdgeAdaptive. Use -Method Exact.");
        Refuse(options.Fidelity == FidelityKind.TruncatedL2 && method.Method != TvMethod.Ishikawa, "-Fidelity TruncatedL2 is not convex. Use -Method Ishikawa.");
        Refuse(options.Depth is not null && !method.IsExact, $"-Depth is for the exact methods, not for {chosen}. Use -Method Exact.");
        Refuse(options.MaxFlow is not null && !method.UsesNetwork, $"{chosen} takes no -MaxFlow. Use -Method DivideAndConquer, LevelByLevel, Parametric or Ishikawa.");
        Refuse(method.Method == TvMethod.Parametric && method.Algorithm is not (MaxFlowAlgorithm.PushRelabelFifo or MaxFlowAlgorithm.PushRelabelHighest),
            "-Method Parametric keeps a preflow. Use -MaxFlow PushRelabelFifo or PushRelabelHighest.");
        Refuse(options.Tolerance is not null && !method.IsContinuous, $"{chosen} takes no -Tolerance. Use -Method AcceleratedGradient.");
        Refuse(options.MaxIterations is not null && method.IsExact, $"{chosen} always runs to the end. Use -MaxIterations with -Method AcceleratedGradient.");
        Refuse(options.Seed is not null && method.Method != TvMethod.Annealing, $"{chosen} draws no random numbers. Use -Seed with -Method Annealing.");
    }
}
