using System.Management.Automation;
using TvDenoise.Imaging;

namespace TvDenoise.PowerShell;

[Cmdlet(VerbsCommon.Get, "TvLevelLine", DefaultParameterSetName = ByPath)]
[OutputType(typeof(TvImage))]
public sealed class GetTvLevelLineCommand : ImageCmdlet
{
    [Parameter]
    public double Step { get; set; } = 16;

    private protected override void Prepare() => OptionRules.RequirePositive(Step, nameof(Step));

    private protected override Func<Job, Func<object?>> WorkFor(Input input) => Emit((image, job) => LevelLines.Draw(image, Step, job.Workers));
}
