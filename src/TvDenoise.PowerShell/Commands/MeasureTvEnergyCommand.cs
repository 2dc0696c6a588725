using System.Management.Automation;
using TvDenoise.Imaging;

namespace TvDenoise.PowerShell;

[Cmdlet(VerbsDiagnostic.Measure, "TvEnergy", DefaultParameterSetName = ByPath)]
[OutputType(typeof(EnergyMeasurement))]
public sealed class MeasureTvEnergyCommand : EnergyCmdlet
{
    private TvImage? _reference;
    private DenoiseOptions? _options;

    [Parameter]
    public ImageArgument? Reference { get; set; }

    private protected override void Prepare()
    {
        Errors.Refuse(Beta is null && (Mask is not null || EnergyOptions != new DenoiseOptions()), "An energy needs its -Beta. Without any of these parameters, a denoised picture's own are used.");
        _options = Beta is null ? null : Complete(EnergyOptions);
        _reference = Read(Reference);
    }

    private protected override Func<Job, Func<object?>> WorkFor(Input input) => Emit((image, job) => new EnergyMeasurement(
        image,
        NoisyOf(image, _reference),
        _options ?? image.Origin?.Options ?? throw new TvException(TvErrorId.InvalidOptions, "It is not a result of Invoke-TvDenoise, so its energy needs -Beta."),
        job.Workers));
}
