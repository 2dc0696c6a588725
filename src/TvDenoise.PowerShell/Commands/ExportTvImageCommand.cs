using System.Management.Automation;

namespace TvDenoise.PowerShell;

[Cmdlet(VerbsData.Export, "TvImage", DefaultParameterSetName = ByPath, SupportsShouldProcess = true)]
[OutputType(typeof(FileInfo))]
public sealed class ExportTvImageCommand : ImageCmdlet
{
    private SavePlanner? _planner;

    [Parameter(Mandatory = true)]
    public string Destination { get; set; } = "";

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

    [Parameter]
    public SwitchParameter PassThru { get; set; }

    private protected override void Prepare() => _planner = new SavePlanner(this, new SaveOptions(Destination)
    {
        Format = Format,
        Quality = Quality,
        RelativeTo = RelativeTo,
        Force = Force,
        SkipExisting = SkipExisting,
        Update = Update,
        KeepDate = KeepDate,
    });

    private protected override Func<Job, Func<object?>>? WorkFor(Input input) => _planner!.Plan(input, "Save as") is not { } target
        ? null
        : job => job.Save(job.Load(willSave: true), target, () => PassThru ? ItemAt(target.Path) : null);
}
