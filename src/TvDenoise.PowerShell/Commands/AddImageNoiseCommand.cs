using System.Management.Automation;
using TvDenoise.Imaging;

namespace TvDenoise.PowerShell;

[Cmdlet(VerbsCommon.Add, "ImageNoise", DefaultParameterSetName = ByPath)]
[OutputType(typeof(TvImage))]
public sealed class AddImageNoiseCommand : ImageCmdlet
{
    [Parameter]
    public NoiseType? Type { get; set; }

    [Parameter]
    [Number]
    public double? Sigma { get; set; }

    [Parameter]
    [Number]
    public double? Amount { get; set; }

    [Parameter]
    [Number]
    public double? Peak { get; set; }

    [Parameter]
    [Number(Whole = true)]
    public int? Seed { get; set; }

    private NoiseOptions Options =>
        new() { Type = Type, Sigma = Sigma, Amount = Amount, Peak = Peak, Seed = Seed };

    private protected override void Prepare() => Options.Validate();

    private protected override JobWork WorkFor(Input input) =>
        Emit((picture, context) => picture.AddNoise(Options, context));
}
