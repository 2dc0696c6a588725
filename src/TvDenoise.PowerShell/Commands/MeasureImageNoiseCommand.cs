using System.Management.Automation;
using TvDenoise.Imaging;

namespace TvDenoise.PowerShell;

[Cmdlet(VerbsDiagnostic.Measure, "ImageNoise", DefaultParameterSetName = ByPath)]
[OutputType(typeof(NoiseMeasurement))]
public sealed class MeasureImageNoiseCommand : ImageCmdlet
{
    private protected override JobWork WorkFor(Input input) =>
        Emit((picture, context) => picture.MeasureNoise(context));
}
