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
    public SwitchParameter Document { get; set; }

    [Parameter]
    [Number]
    public double? Strength { get; set; }

    [Parameter]
    [Number]
    [Alias("F", "Fo", "For")]
    public double[]? Foreground { get; set; }

    [Parameter]
    [Number]
    public double[]? Background { get; set; }

    [Parameter]
    [Number]
    public double? Beta { get; set; }

    [Parameter]
    [Number(Whole = true)]
    [ValidateSet("4", "8", "16")]
    public int Neighborhood { get; set; } = 4;

    [Parameter]
    public Weighting Weights { get; set; }

    [Parameter]
    [Alias("K", "Ke", "Kee", "Keep")]
    public SwitchParameter KeepColor { get; set; }

    [Parameter(ValueFromPipelineByPropertyName = true)]
    [ValidateNotNullOrEmpty]
    public string? Destination { get; set; }

    private SegmentationOptions Options => new(Foreground, Background, Beta)
    {
        Document = Document,
        Strength = Strength,
        Neighborhood = Neighborhood,
        Weights = Weights,
        KeepColor = KeepColor,
    };

    private protected override void Prepare() => _planner = NewPlanner(PageOperation.Segment(Options));

    private protected override JobWork? WorkFor(Input input) => _planner!.Saves()
        ? Save(PageOperation.Segment(Options), _planner.Plan(input, "Segment to"))
        : Emit((picture, context) => picture.Segment(Options, context));
}
