using System.Management.Automation;
using TvDenoise.Imaging;

namespace TvDenoise.PowerShell;

// The saving parameters of every cmdlet that saves. The build repeats this file for each SavingCmdlet of the project
// file: a base class cannot hold them, as Invoke-TvDenoise shares its base with a cmdlet that saves nothing.
// Each cmdlet declares -Destination itself, since only some require it.
public sealed partial class InvokeTvDenoiseCommand
{
    [Parameter]
    [ArgumentCompleter(typeof(FormatCompleter))]
    public string? Format { get; set; }

    [Parameter]
    [Number(Whole = true)]
    [ValidateRange(1, 100)]
    public int? Quality { get; set; }

    [Parameter]
    [ValidateNotNullOrEmpty]
    public string? RelativeTo { get; set; }

    [Parameter]
    public SwitchParameter Force { get; set; }

    [Parameter]
    public SwitchParameter SkipExisting { get; set; }

    [Parameter]
    public SwitchParameter Update { get; set; }

    [Parameter]
    public SwitchParameter KeepDate { get; set; }

    private SavePlanner NewPlanner(PageOperation? operation = null) => new(this, () => Destination, new SaveOptions
    {
        Format = Format,
        Quality = Quality,
        RelativeTo = RelativeTo,
        Force = Force,
        SkipExisting = SkipExisting,
        Update = Update,
        KeepDate = KeepDate,
        IsBilevel = operation is { IsBilevel: true },
    });
}
