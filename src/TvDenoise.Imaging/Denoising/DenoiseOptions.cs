using TvDenoise.Solver;

namespace TvDenoise.Imaging;

/// <summary>How to denoise. What is null is chosen from the picture, or has its default.</summary>
/// <remarks>Values are on the scale where white is 255, at every bit depth.</remarks>
public sealed record DenoiseOptions
{
    /// <summary>The weight of the total variation. Larger smooths more, and 0 changes nothing.</summary>
    public double? Beta { get; init; }

    /// <summary>Beta for the two colour differences. It needs <see cref="Beta"/>.</summary>
    public double? ChromaBeta { get; init; }

    /// <summary>A factor on the automatic Beta.</summary>
    public double? Strength { get; init; }

    /// <summary>The standard deviation of white noise, when it is known.</summary>
    public double? Sigma { get; init; }

    /// <summary>The file's sample value for one photon.</summary>
    public double? Gain { get; init; }

    /// <summary>The data term.</summary>
    public FidelityKind? Fidelity { get; init; }

    /// <summary>The difference at which Huber and TruncatedL2 stop being squares.</summary>
    public double? Threshold { get; init; }

    /// <summary>The neighbours of a pixel: 4, 8 or 16.</summary>
    public int Neighborhood { get; init; } = 4;

    /// <summary>The weights of the neighbours.</summary>
    public Weighting Weights { get; init; }

    /// <summary>Whether the variation is the length of the gradient, which no cut solves.</summary>
    public bool Isotropic { get; init; }

    /// <summary>How colour becomes planes.</summary>
    public ColorMode? ColorMode { get; init; }

    /// <summary>Whether jumps are cheaper across the picture's own edges.</summary>
    public bool EdgeAdaptive { get; init; }

    /// <summary>The pixels to fill from those around them.</summary>
    public Mask? Mask { get; init; }

    /// <summary>Whether the slices of a stack are solved together, with 6 neighbours.</summary>
    public bool Volume { get; init; }

    /// <summary>The distance between slices in pixel widths.</summary>
    public double? PageSpacing { get; init; }

    /// <summary>Whether texture is taken back from the noisy picture after the solve.</summary>
    public bool RestoreTexture { get; init; }

    /// <summary>The algorithm.</summary>
    public TvMethod? Method { get; init; }

    /// <summary>The max-flow under the papers' exact methods.</summary>
    public MaxFlowAlgorithm? MaxFlow { get; init; }

    /// <summary>Solves on 2^Depth evenly spaced levels, for a depth from 1 to 16.</summary>
    public int? Depth { get; init; }

    /// <summary>The RMS error at which an iterative method stops.</summary>
    public double? Tolerance { get; init; }

    /// <summary>The most steps of an iterative method, or the tours of annealing.</summary>
    public int? MaxIterations { get; init; }

    /// <summary>The random numbers of annealing.</summary>
    public int? Seed { get; init; }

    internal bool IsIsotropic => Isotropic || ColorMode == Imaging.ColorMode.Coupled;

    /// <summary>Photon counts and coarse levels mean nothing in colour differences.</summary>
    internal bool NeedsSeparateColors => Fidelity == FidelityKind.Poisson || Depth is not null;

    internal bool TakesThreshold => Fidelity is FidelityKind.Huber or FidelityKind.TruncatedL2;

    /// <summary>Whether anything is left to be chosen from the picture.</summary>
    internal bool MeasuresNoise =>
        Beta is null || RestoreTexture || (TakesThreshold && Threshold is null);

    internal int Directions => Volume ? 3 : Neighborhood / 2;

    internal MethodOptions MethodOptions => new(Method ?? DefaultMethod)
    {
        MaxFlow = MaxFlow,
        Isotropic = IsIsotropic,
        Tolerance = Tolerance ?? MethodOptions.DefaultTolerance,
        MaxIterations = MaxIterations,
        Seed = Seed ?? 0,
    };

    private TvMethod DefaultMethod => this switch
    {
        { IsIsotropic: true } => TvMethod.AcceleratedGradient,
        { Fidelity: FidelityKind.TruncatedL2 } => TvMethod.Ishikawa,
        _ => TvMethod.Exact,
    };

    /// <summary>Checks the options before any picture is read. Denoising checks them too.</summary>
    /// <exception cref="TvException">A value is out of range, or two contradict each other.</exception>
    public void Validate() => OptionRules.Check(this);
}
