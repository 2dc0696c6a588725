using TvDenoise.Solver;
using static TvDenoise.Imaging.OptionRules;

namespace TvDenoise.Imaging;

/// <summary>Refuses a method that cannot solve the energy, and settings that it has no use for.</summary>
internal static class MethodRules
{
    public static void Check(DenoiseOptions options)
    {
        MethodOptions method = options.MethodOptions;
        bool isImplied = options.Method is null && options.IsIsotropic;
        string chosen = isImplied ? "`Isotropic` or `ColorMode` Coupled" : $"`Method` {method.Method}";
        CheckEnergy(options, method, chosen);
        CheckSettings(options, method, chosen);
    }

    private static void CheckEnergy(DenoiseOptions options, MethodOptions method, string chosen)
    {
        bool hasWeights = options.Mask is not null || options.Volume || options.EdgeAdaptive;
        Refuse(
            options.IsIsotropic && !method.IsContinuous,
            $"{chosen} cannot solve an isotropic energy. Use `Method` AcceleratedGradient, "
            + "or `Neighborhood` 16 for an exact result that is nearly isotropic.");
        Refuse(
            options.ColorMode == ColorMode.Coupled && !method.IsDual,
            $"{chosen} cannot couple colours. Use `Method` AcceleratedGradient.");
        Refuse(
            method.IsContinuous && options.Fidelity is not (null or FidelityKind.L2),
            $"{chosen} solves `Fidelity` L2 only. For {options.Fidelity}, use the default method.");
        Refuse(
            method.IsContinuous && hasWeights,
            $"{chosen} takes no `Mask`, `Volume` or `EdgeAdaptive`. Use `Method` Exact.");
        Refuse(
            options.Fidelity == FidelityKind.TruncatedL2 && method.Method != TvMethod.Ishikawa,
            "`Fidelity` TruncatedL2 is not convex. Use `Method` Ishikawa.");
    }

    private static void CheckSettings(DenoiseOptions options, MethodOptions method, string chosen)
    {
        bool keepsPreflow =
            method.Algorithm is MaxFlowAlgorithm.PushRelabelFifo or MaxFlowAlgorithm.PushRelabelHighest;
        Refuse(
            options.Depth is not null && !method.IsExact,
            $"`Depth` is for the exact methods, not for {chosen}. Use `Method` Exact.");
        Refuse(
            options.MaxFlow is not null && !method.UsesNetwork,
            $"{chosen} takes no `MaxFlow`. "
            + "Use `Method` DivideAndConquer, LevelByLevel, Parametric or Ishikawa.");
        Refuse(
            method.Method == TvMethod.Parametric && !keepsPreflow,
            "`Method` Parametric keeps a preflow. Use `MaxFlow` PushRelabelFifo or PushRelabelHighest.");
        Refuse(
            options.Tolerance is not null && !method.IsContinuous,
            $"{chosen} takes no `Tolerance`. Use `Method` AcceleratedGradient.");
        Refuse(
            options.MaxIterations is not null && method.IsExact,
            $"{chosen} always runs to the end. Use `MaxIterations` with `Method` AcceleratedGradient.");
        Refuse(
            options.Seed is not null && method.Method != TvMethod.Annealing,
            $"{chosen} draws no random numbers. Use `Seed` with `Method` Annealing.");
    }
}
