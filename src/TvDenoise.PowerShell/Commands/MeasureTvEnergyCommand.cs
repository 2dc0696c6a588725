using System.Management.Automation;
using TvDenoise.Imaging;

namespace TvDenoise.PowerShell;

[Cmdlet(VerbsDiagnostic.Measure, "TvEnergy", DefaultParameterSetName = ByPath)]
[OutputType(typeof(EnergyMeasurement))]
public sealed class MeasureTvEnergyCommand : EnergyCmdlet
{
    private IPageSource? _reference;
    private DenoiseOptions? _options;

    [Parameter]
    public ImageArgument? Reference { get; set; }

    private protected override void Prepare()
    {
        bool shapesEnergy = Mask is not null || EnergyOptions != new DenoiseOptions();
        Errors.Refuse(
            Beta is null && shapesEnergy,
            "An energy needs its -Beta. "
            + "Without any of these parameters, a denoised picture's own are used.");
        _options = Beta is null ? null : Complete(EnergyOptions);
        _reference = OpenReference(Reference);
    }

    private protected override JobWork WorkFor(Input input) =>
        Emit((picture, context) => picture.MeasureEnergy(_reference, _options, context));
}
