using System.Management.Automation;
using TvDenoise.Imaging;

namespace TvDenoise.PowerShell;

[Cmdlet(VerbsCommon.Add, "ImageNoise", DefaultParameterSetName = ByPath)]
[OutputType(typeof(TvImage))]
public sealed class AddImageNoiseCommand : ImageCmdlet
{
    private NoiseMaker? _noise;

    [Parameter]
    public NoiseType? Type { get; set; }

    [Parameter]
    public double? Sigma { get; set; }

    [Parameter]
    public double? Amount { get; set; }

    [Parameter]
    public double? Peak { get; set; }

    [Parameter]
    public int? Seed { get; set; }

    private protected override void Prepare() => _noise = NoiseMaker.For(Type, Sigma, Amount, Peak);

    private protected override Func<Job, Func<object?>> WorkFor(Input input) =>
        Emit((image, job) => _noise!.AddTo(image, Seed ?? Guid.NewGuid().GetHashCode(), job.Workers));
}
