using System.Management.Automation;
using TvDenoise.Imaging;

namespace TvDenoise.PowerShell;

[Cmdlet(VerbsDiagnostic.Measure, "ImageNoise", DefaultParameterSetName = ByPath)]
[OutputType(typeof(NoiseMeasurement))]
public sealed class MeasureImageNoiseCommand : ImageCmdlet
{
    private protected override Func<Job, Func<object?>> WorkFor(Input input) => Emit((image, _) => new NoiseMeasurement(image));
}
