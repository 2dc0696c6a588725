using System.Management.Automation;

namespace TvDenoise.PowerShell;

/// <summary>Makes reports again of those that have been through a job, a session or a CSV.</summary>
internal sealed class AsReportAttribute : ArgumentTransformationAttribute
{
    public override object? Transform(EngineIntrinsics engineIntrinsics, object? inputData) =>
        Array.ConvertAll(Arguments.ItemsOf(inputData), Restore);

    private static object? Restore(object? item) => item is null ? null : new PictureRecord(item).Report ?? item;
}
