using System.Management.Automation;
using TvDenoise.Imaging;

namespace TvDenoise.PowerShell;

[Cmdlet(VerbsData.Compare, "TvImage", DefaultParameterSetName = ByPath)]
[OutputType(typeof(ImageComparison))]
public sealed class CompareTvImageCommand : ImageCmdlet
{
    private TvImage? _reference;

    [Parameter(Mandatory = true)]
    public ImageArgument? Reference { get; set; }

    private protected override void Prepare() => _reference = Read(Reference);

    private protected override Func<Job, Func<object?>> WorkFor(Input input) => Emit((image, job) => new ImageComparison(image, _reference!, job.Workers));
}
