using System.Management.Automation;
using TvDenoise.Imaging;

namespace TvDenoise.PowerShell;

[Cmdlet(VerbsCommon.Get, "TvLevelLine", DefaultParameterSetName = ByPath)]
[OutputType(typeof(TvImage))]
public sealed class GetTvLevelLineCommand : ImageCmdlet
{
    [Parameter]
    [Number]
    public double Step { get; set; } = ImageOperations.DefaultLevelStep;

    private protected override void Prepare() => Errors.RequirePositive(Step, nameof(Step));

    private protected override JobWork WorkFor(Input input) =>
        Emit((picture, context) => picture.DrawLevelLines(Step, context));
}
