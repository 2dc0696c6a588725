using System.Management.Automation;
using TvDenoise.Imaging;
using TvDenoise.Solver;

namespace TvDenoise.PowerShell;

[Cmdlet(VerbsLifecycle.Invoke, "TvSegmentation", DefaultParameterSetName = ByPath, SupportsShouldProcess = true)]
[OutputType(typeof(TvImage), typeof(SegmentationReport))]
public sealed partial class InvokeTvSegmentationCommand : ImageCmdlet
{
    private SavePlanner? _planner;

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

    [Parameter]
    [ValidateNotNullOrEmpty]
    public string? Destination { get; set; }

    private SegmentationOptions Options => new(Foreground, Background, Beta)
    {
        Neighborhood = Neighborhood,
        Weights = Weights,
        KeepColor = KeepColor,
    };

    private protected override void Prepare() => _planner = NewPlanner(PageOperation.Segment(Options));

    private protected override JobWork? WorkFor(Input input) => _planner is null
        ? Emit((picture, context) => picture.Segment(Options, context))
        : Save(PageOperation.Segment(Options), _planner.Plan(input, "Segment to"));
}
