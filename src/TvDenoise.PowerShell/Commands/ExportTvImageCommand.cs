using System.Management.Automation;
using TvDenoise.Codecs;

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

    private SaveOptions Saving => new(Destination)
    {
        Format = Format,
        Quality = Quality,
        RelativeTo = RelativeTo,
        Force = Force,
        SkipExisting = SkipExisting,
        Update = Update,
        KeepDate = KeepDate,
    };

    private protected override void Prepare() => _planner = new SavePlanner(this, Saving);

    private protected override JobWork? WorkFor(Input input)
    {
        if (_planner!.Plan(input, "Save as") is not { } target)
            return null;
        return job =>
        {
            var output = PendingFile.Write(job.Open(), target.Path, Job.OptionsFor(target), job.Context);
            return job.Publish(output, target, () => PassThru ? ItemAt(target.Path) : null);
        };
    }
}
