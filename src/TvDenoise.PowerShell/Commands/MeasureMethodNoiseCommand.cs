using System.Management.Automation;
using TvDenoise.Imaging;

namespace TvDenoise.PowerShell;

[Cmdlet(VerbsDiagnostic.Measure, "MethodNoise", DefaultParameterSetName = ByPath)]
[OutputType(typeof(MethodNoise))]
public sealed class MeasureMethodNoiseCommand : ImageCmdlet
{
    private TvImage? _reference;

    [Parameter]
    public ImageArgument? Reference { get; set; }

    [Parameter]
    public double Scale { get; set; } = MethodNoise.DefaultScale;

    private protected override void Prepare()
    {
        OptionRules.RequirePositive(Scale, nameof(Scale));
        _reference = Read(Reference);
    }

    private protected override Func<Job, Func<object?>> WorkFor(Input input) =>
        Emit((image, job) => new MethodNoise(image, NoisyOf(image, _reference), Scale, job.Workers));
}
