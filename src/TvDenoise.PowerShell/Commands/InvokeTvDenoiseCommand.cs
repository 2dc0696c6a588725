using System.Management.Automation;
using TvDenoise.Imaging;
using TvDenoise.Solver;

namespace TvDenoise.PowerShell;

[Cmdlet(VerbsLifecycle.Invoke, "TvDenoise", DefaultParameterSetName = ByPath, SupportsShouldProcess = true)]
[OutputType(typeof(TvImage), typeof(DenoiseReport))]
public sealed partial class InvokeTvDenoiseCommand : EnergyCmdlet
{
    private DenoiseOptions _options = new();
    private SavePlanner? _planner;

    [Parameter]
    [Number]
    public double? Strength { get; set; }

    [Parameter]
    [Number]
    public double? Sigma { get; set; }

    [Parameter]
    [Number]
    public double? Gain { get; set; }

    [Parameter]
    public SwitchParameter RestoreTexture { get; set; }

    [Parameter]
    public TvMethod? Method { get; set; }

    [Parameter]
    public MaxFlowAlgorithm? MaxFlow { get; set; }

    [Parameter]
    [Number(Whole = true)]
    [ValidateRange(1, 16)]
    public int? Depth { get; set; }

    [Parameter]
    [Number]
    public double? Tolerance { get; set; }

    [Parameter]
    [Number(Whole = true)]
    [ValidateRange(1, 1_000_000_000)]
    public int? MaxIterations { get; set; }

    [Parameter]
    [Number(Whole = true)]
    public int? Seed { get; set; }

    [Parameter(ValueFromPipelineByPropertyName = true)]
    [ValidateNotNullOrEmpty]
    public string? Destination { get; set; }

    private protected override void Prepare()
    {
        _planner = NewPlanner();
        _options = Complete(EnergyOptions with
        {
            Strength = Strength,
            Sigma = Sigma,
            Gain = Gain,
            RestoreTexture = RestoreTexture,
            Method = Method,
            MaxFlow = MaxFlow,
            Depth = Depth,
            Tolerance = Tolerance,
            MaxIterations = MaxIterations,
            Seed = Seed,
        });
    }

    private protected override JobWork? WorkFor(Input input) => _planner!.Saves()
        ? Save(PageOperation.Denoise(_options), _planner.Plan(input, "Denoise to"))
        : Emit((picture, context) => picture.Denoise(_options, context));
}
