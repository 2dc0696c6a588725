using System.Management.Automation;
using TvDenoise.Imaging;

namespace TvDenoise.PowerShell;

[Cmdlet(VerbsDiagnostic.Measure, "MethodNoise", DefaultParameterSetName = ByPath)]
[OutputType(typeof(MethodNoise))]
public sealed class MeasureMethodNoiseCommand : ImageCmdlet
{
    private IPageSource? _reference;

    [Parameter]
    public ImageArgument? Reference { get; set; }

    [Parameter]
    [Number]
    public double Scale { get; set; } = MethodNoise.DefaultScale;

    private protected override void Prepare()
    {
        Errors.RequirePositive(Scale, nameof(Scale));
        _reference = OpenReference(Reference);
    }

    private protected override JobWork WorkFor(Input input) =>
        Emit((picture, context) => picture.MeasureMethodNoise(_reference, Scale, context));
}
