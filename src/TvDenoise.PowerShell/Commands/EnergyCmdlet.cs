using System.Management.Automation;
using TvDenoise.Imaging;
using TvDenoise.Solver;

namespace TvDenoise.PowerShell;

/// <summary>The parameters that define the energy.</summary>
public abstract class EnergyCmdlet : ImageCmdlet
{
    private protected EnergyCmdlet()
    {
    }

    [Parameter]
    [Number]
    public double? Beta { get; set; }

    [Parameter]
    [Number]
    public double? ChromaBeta { get; set; }

    [Parameter]
    public FidelityKind? Fidelity { get; set; }

    [Parameter]
    [Number]
    public double? Threshold { get; set; }

    [Parameter]
    [Number(Whole = true)]
    [ValidateSet("4", "8", "16")]
    public int Neighborhood { get; set; } = 4;

    [Parameter]
    public Weighting Weights { get; set; }

    [Parameter]
    public SwitchParameter Isotropic { get; set; }

    [Parameter]
    public ColorMode? ColorMode { get; set; }

    [Parameter]
    public SwitchParameter EdgeAdaptive { get; set; }

    [Parameter]
    public ImageArgument? Mask { get; set; }

    [Parameter]
    public SwitchParameter Volume { get; set; }

    [Parameter]
    [Number]
    public double? PageSpacing { get; set; }

    private protected DenoiseOptions EnergyOptions => new()
    {
        Beta = Beta,
        ChromaBeta = ChromaBeta,
        Fidelity = Fidelity,
        Threshold = Threshold,
        Neighborhood = Neighborhood,
        Weights = Weights,
        Isotropic = Isotropic,
        ColorMode = ColorMode,
        EdgeAdaptive = EdgeAdaptive,
        Volume = Volume,
        PageSpacing = PageSpacing,
    };

    /// <summary>Checks the options, and only then reads the mask into them.</summary>
    private protected DenoiseOptions Complete(DenoiseOptions options)
    {
        DenoiseOptions asGiven = Mask is null ? options : options with { Mask = AnyMask() };
        asGiven.Validate();
        return Load(Mask) is { } mask ? options with { Mask = new Mask(mask) } : options;
    }

    /// <summary>The rules ask only whether there is one.</summary>
    private static Mask AnyMask() => new(TvImage.FromSamples("mask", 1, 1, bitDepth: 1, [0]));
}
