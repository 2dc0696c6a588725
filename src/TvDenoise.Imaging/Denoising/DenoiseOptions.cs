using TvDenoise.Solver;

namespace TvDenoise.Imaging;

/// <summary>What the user asked for. Null means that it was left to us.</summary>
internal sealed record DenoiseOptions
{
    public double? Beta { get; init; }

    public double? ChromaBeta { get; init; }

    public double? Strength { get; init; }

    public double? Sigma { get; init; }

    /// <summary>The file's sample value for one photon.</summary>
    public double? Gain { get; init; }

    public FidelityKind? Fidelity { get; init; }

    public double? Threshold { get; init; }

    public int Neighborhood { get; init; } = 4;

    public Weighting Weights { get; init; }

    public bool Isotropic { get; init; }

    public ColorMode? ColorMode { get; init; }

    public bool EdgeAdaptive { get; init; }

    public Mask? Mask { get; init; }

    public bool Volume { get; init; }

    public double? PageSpacing { get; init; }

    public TvMethod? Method { get; init; }

    public MaxFlowAlgorithm? MaxFlow { get; init; }

    public int? Depth { get; init; }

    public double? Tolerance { get; init; }

    public int? MaxIterations { get; init; }

    public int? Seed { get; init; }

    public bool IsIsotropic => Isotropic || ColorMode == Imaging.ColorMode.Coupled;

    /// <summary>Photon counts and coarse levels mean nothing in colour differences.</summary>
    public bool NeedsSeparateColors => Fidelity == FidelityKind.Poisson || Depth is not null;

    public int Directions => Volume ? 3 : Neighborhood / 2;

    public MethodOptions MethodOptions => new(Method ?? (IsIsotropic ? TvMethod.AcceleratedGradient : Fidelity == FidelityKind.TruncatedL2 ? TvMethod.Ishikawa : TvMethod.Exact))
    {
        MaxFlow = MaxFlow,
        Isotropic = IsIsotropic,
        Tolerance = Tolerance ?? MethodOptions.DefaultTolerance,
        MaxIterations = MaxIterations,
        Seed = Seed ?? 0,
    };
}
