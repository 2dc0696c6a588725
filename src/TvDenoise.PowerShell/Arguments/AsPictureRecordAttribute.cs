using System.Collections;
using System.Management.Automation;
using TvDenoise.Imaging;

namespace TvDenoise.PowerShell;

/// <summary>Claims the piped objects that no other parameter takes, before -Path can turn them into text.</summary>
internal sealed class AsPictureRecordAttribute : ArgumentTransformationAttribute
{
    public override object? Transform(EngineIntrinsics engineIntrinsics, object? inputData)
    {
        object?[] items = Arguments.ItemsOf(inputData);
        return items.Length > 0 && items.All(IsRecord)
            ? Array.ConvertAll(items, item => new PictureRecord(item!))
            : inputData;
    }

    private static bool IsRecord(object? item)
    {
        if (Arguments.Unwrap(item) is null or string or TvImage or PictureRecord or IList or ValueType)
            return false;

        // PowerShell would bind Destination by name first, and then never come back for -LiteralPath.
        var record = new PictureRecord(item!);
        return !record.WasListed || record.Has("Destination");
    }
}
