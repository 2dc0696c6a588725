using System.Management.Automation;
using TvDenoise.Codecs;

namespace TvDenoise.PowerShell;

[Cmdlet(VerbsData.Export, "TvImage", DefaultParameterSetName = ByPath, SupportsShouldProcess = true)]
[OutputType(typeof(FileInfo))]
public sealed partial class ExportTvImageCommand : ImageCmdlet
{
    private SavePlanner? _planner;

    [Parameter(Mandatory = true, ValueFromPipelineByPropertyName = true)]
    public string Destination { get; set; } = "";

    [Parameter]
    public SwitchParameter PassThru { get; set; }

    private protected override void Prepare() => _planner = NewPlanner();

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
