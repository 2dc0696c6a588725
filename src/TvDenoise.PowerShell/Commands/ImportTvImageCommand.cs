using System.Management.Automation;
using TvDenoise.Imaging;

namespace TvDenoise.PowerShell;

[Cmdlet(VerbsData.Import, "TvImage", DefaultParameterSetName = ByPath)]
[OutputType(typeof(TvImage))]
public sealed class ImportTvImageCommand : ImageCmdlet
{
    private protected override JobWork WorkFor(Input input) => job =>
    {
        TvImage image = job.Open().Load(job.Context);
        return () => image;
    };
}
