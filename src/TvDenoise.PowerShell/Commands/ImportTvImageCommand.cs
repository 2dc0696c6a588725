using System.Management.Automation;
using TvDenoise.Imaging;

namespace TvDenoise.PowerShell;

[Cmdlet(VerbsData.Import, "TvImage", DefaultParameterSetName = ByPath)]
[OutputType(typeof(TvImage))]
public sealed class ImportTvImageCommand : ImageCmdlet
{
    private protected override Func<Job, Func<object?>> WorkFor(Input input) => Emit((image, _) => image);
}
