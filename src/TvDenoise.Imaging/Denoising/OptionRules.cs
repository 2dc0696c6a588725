using System.Diagnostics.CodeAnalysis;
using TvDenoise.Solver;

namespace TvDenoise.Imaging;

/// <summary>Refuses options that cannot work, before any file is read, and names what can.</summary>
internal static class OptionRules
{
    public const int GreatestDepth = 16;

    /// <summary>Far beyond any use, and small enough that no product of such numbers overflows.</summary>
    private const double Largest = 1e100;

    public static void Check(DenoiseOptions options)
    {
        CheckRanges(options);
        CheckStrength(options);
        CheckEnergy(options);
        MethodRules.Check(options);
    }

    public static void Refuse([DoesNotReturnIf(true)] bool condition, string message)
    {
        if (condition)
            throw new TvException(TvErrorId.InvalidOptions, message);
    }

    public static void RequireNotNegative(double? value, string name) => Refuse(
        value is not (null or (>= 0 and < double.PositiveInfinity)),
        $"`{name}` must be a finite number, 0 or more.");

    public static void RequirePositive(double? value, string name) => Refuse(
        value is not (null or (> 1 / Largest and < Largest)),
        $"`{name}` must be a finite number above 0.");

    public static void RequireDefined(Enum? value, string name) => Refuse(
        value is not null && !Enum.IsDefined(value.GetType(), value),
        $"There is no `{name}` {value}.");

    private static void CheckRanges(DenoiseOptions options)
    {
        RequireNotNegative(options.Beta, nameof(options.Beta));
        RequireNotNegative(options.ChromaBeta, nameof(options.ChromaBeta));
        RequireNotNegative(options.Strength, nameof(options.Strength));
        RequireNotNegative(options.Sigma, nameof(options.Sigma));
        RequirePositive(options.Gain, nameof(options.Gain));
        RequirePositive(options.Threshold, nameof(options.Threshold));
        RequirePositive(options.PageSpacing, nameof(options.PageSpacing));
        RequirePositive(options.Tolerance, nameof(options.Tolerance));
        RequirePositive(options.MaxIterations, nameof(options.MaxIterations));
        RequireDefined(options.Fidelity, nameof(options.Fidelity));
        RequireDefined(options.Weights, nameof(options.Weights));
        RequireDefined(options.ColorMode, nameof(options.ColorMode));
        RequireDefined(options.Method, nameof(options.Method));
        RequireDefined(options.MaxFlow, nameof(options.MaxFlow));
        Refuse(options.Neighborhood is not (4 or 8 or 16), "`Neighborhood` is 4, 8 or 16.");
        Refuse(options.Depth is < 1 or > GreatestDepth, $"`Depth` runs from 1 to {GreatestDepth}.");
        Refuse(
            options.Strength > Largest || options.Sigma > Largest,
            "`Strength` and `Sigma` this large mean nothing. Use a large `Beta` to flatten a picture.");
    }

    private static void CheckStrength(DenoiseOptions options)
    {
        bool steersChoice = (options.Strength ?? options.Sigma ?? options.Gain) is not null;
        bool hasNoChroma = options.NeedsSeparateColors
            || options.ColorMode is ColorMode.Separate or ColorMode.Coupled;
        bool countsPhotons = options.Fidelity == FidelityKind.Poisson;
        Refuse(
            options.Beta is not null && steersChoice,
            "`Strength`, `Sigma` and `Gain` steer the automatic strength, which `Beta` replaces. "
            + "Use them or `Beta`.");
        Refuse(
            options.ChromaBeta is not null && options.Beta is null,
            "`ChromaBeta` needs `Beta`. To scale the automatic strength, use `Strength`.");
        Refuse(
            options.ChromaBeta is not null && hasNoChroma,
            "`ChromaBeta` belongs to `ColorMode` Opponent, without `Depth` or `Fidelity` Poisson. "
            + "Use `Beta` alone.");
        Refuse(
            options.Gain is not null && !countsPhotons,
            "`Gain` describes photon noise. Use it with `Fidelity` Poisson.");
        Refuse(
            options.Sigma is not null && countsPhotons,
            "Photon noise has no single `Sigma`. Use `Gain` with `Fidelity` Poisson.");
    }

    private static void CheckEnergy(DenoiseOptions options)
    {
        bool hasPlainStencil = options is { Neighborhood: 4, Weights: Weighting.CauchyCrofton };
        Refuse(
            options.Threshold is not null && !options.TakesThreshold,
            "`Threshold` needs `Fidelity` Huber or TruncatedL2.");
        Refuse(
            options.Weights == Weighting.DarbonSigelle && options.Neighborhood != 8,
            "`Weights` DarbonSigelle needs `Neighborhood` 8.");
        Refuse(
            options.ColorMode == ColorMode.Opponent && options.NeedsSeparateColors,
            "`Depth` and `Fidelity` Poisson work on red, green and blue. Use `ColorMode` Separate.");
        Refuse(
            options.RestoreTexture && options.Depth is not null,
            "`RestoreTexture` would leave the levels of `Depth`. Use one of the two.");
        Refuse(options.PageSpacing is not null && !options.Volume, "`PageSpacing` needs `Volume`.");
        Refuse(
            options.Volume && (options.Neighborhood != 4 || options.EdgeAdaptive),
            "`Volume` has 6 neighbours of fixed weight. Leave out `Neighborhood` and `EdgeAdaptive`.");
        Refuse(
            options.IsIsotropic && !hasPlainStencil,
            "`Isotropic` and `ColorMode` Coupled use the length of the gradient. "
            + "Leave out `Neighborhood` and `Weights`.");
    }
}
