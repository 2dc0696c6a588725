using System.Management.Automation;
using TvDenoise.Codecs;
using TvDenoise.Imaging;
using TvDenoise.Solver;

namespace TvDenoise.PowerShell;

[Cmdlet(VerbsLifecycle.Invoke, "TvDenoise", DefaultParameterSetName = ByPath, SupportsShouldProcess = true)]
[OutputType(typeof(TvImage), typeof(DenoiseReport))]
public sealed class InvokeTvDenoiseCommand : EnergyCmdlet
{
    private DenoiseOptions _options = new();
    private SavePlanner? _planner;

    [Parameter]
    public double? Strength { get; set; }

    [Parameter]
    public double? Sigma { get; set; }

    [Parameter]
    public double? Gain { get; set; }

    [Parameter]
    public SwitchParameter RestoreTexture { get; set; }

    [Parameter]
    public TvMethod? Method { get; set; }

    [Parameter]
    public MaxFlowAlgorithm? MaxFlow { get; set; }

    [Parameter]
    [ValidateRange(1, 16)]
    public int? Depth { get; set; }

    [Parameter]
    public double? Tolerance { get; set; }

    [Parameter]
    [ValidateRange(1, 1_000_000_000)]
    public int? MaxIterations { get; set; }

    [Parameter]
    public int? Seed { get; set; }

    [Parameter]
    [ValidateNotNullOrEmpty]
    public string? Destination { get; set; }

    [Parameter]
    [ArgumentCompleter(typeof(FormatCompleter))]
    public string? Format { get; set; }

    [Parameter]
    [ValidateRange(1, 100)]
    public int? Quality { get; set; }

    [Parameter]
    [ValidateNotNullOrEmpty]
    public string? RelativeTo { get; set; }

    [Parameter]
    public SwitchParameter Force { get; set; }

    [Parameter]
    public SwitchParameter SkipExisting { get; set; }

    [Parameter]
    public SwitchParameter Update { get; set; }

    [Parameter]
    public SwitchParameter KeepDate { get; set; }

    private protected override void Prepare()
    {
        bool shapesOutput = Format is not null || Quality is not null || RelativeTo is not null;
        Errors.Refuse(
            Destination is null && (shapesOutput || SkipExisting || Update || KeepDate),
            "-Format, -Quality, -RelativeTo, -SkipExisting, -Update and -KeepDate are about saving. "
            + "Add -Destination.");
        _planner = Destination is null ? null : new SavePlanner(this, SavingTo(Destination));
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

    private protected override JobWork? WorkFor(Input input)
    {
        if (_planner is null)
            return Emit((picture, context) => picture.Denoise(_options, context));
        if (_planner.Plan(input, "Denoise to") is not { } target)
            return null;
        return job =>
        {
            WriteOptions writing = Job.OptionsFor(target);
            var output = PendingFile.Denoise(job.Open(), target.Path, _options, writing, job.Context);
            return job.Publish(output, target, () => output.Report);
        };
    }

    private SaveOptions SavingTo(string destination) => new(destination)
    {
        Format = Format,
        Quality = Quality,
        RelativeTo = RelativeTo,
        Force = Force,
        SkipExisting = SkipExisting,
        Update = Update,
        KeepDate = KeepDate,
    };
}
