using System.Management.Automation;
using TvDenoise.Imaging;

namespace TvDenoise.PowerShell;

[Cmdlet(VerbsData.Compare, "TvImage", DefaultParameterSetName = ByPath)]
[OutputType(typeof(ImageComparison))]
public sealed class CompareTvImageCommand : ImageCmdlet
{
    private IPageSource? _reference;

    [Parameter(Mandatory = true)]
    public ImageArgument? Reference { get; set; }

    private protected override void Prepare() => _reference = OpenReference(Reference);

    private protected override JobWork WorkFor(Input input) =>
        Emit((picture, context) => picture.CompareWith(_reference!, context));
}
