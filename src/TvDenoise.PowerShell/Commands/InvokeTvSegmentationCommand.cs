using System.Management.Automation;
using TvDenoise.Imaging;
using TvDenoise.Solver;

namespace TvDenoise.PowerShell;

[Cmdlet(VerbsLifecycle.Invoke, "TvSegmentation", DefaultParameterSetName = ByPath)]
[OutputType(typeof(TvImage))]
public sealed class InvokeTvSegmentationCommand : ImageCmdlet
{
    [Parameter]
    public double[]? Foreground { get; set; }

    [Parameter]
    public double[]? Background { get; set; }

    [Parameter]
    public double? Beta { get; set; }

    [Parameter]
    [ValidateSet("4", "8", "16")]
    public int Neighborhood { get; set; } = 4;

    [Parameter]
    public Weighting Weights { get; set; }

    [Parameter]
    public SwitchParameter KeepColor { get; set; }

    private SegmentationOptions Options => new(Foreground, Background, Beta)
    {
        Neighborhood = Neighborhood,
        Weights = Weights,
        KeepColor = KeepColor,
    };

    private protected override void Prepare() => Options.Validate();

    private protected override JobWork WorkFor(Input input) =>
        Emit((picture, context) => picture.Segment(Options, context));
}
