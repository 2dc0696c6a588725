using System.Management.Automation;
using TvDenoise.Imaging;

namespace TvDenoise.PowerShell;

/// <summary>An object whose properties name a picture's file: a measurement, a report, or a row of a CSV.</summary>
public sealed class PictureRecord
{
    /// <summary>What Get-ChildItem's files have, as do their copies from a job or a CSV.</summary>
    private const string ListedPath = "PSPath";
    private const string OutputPath = nameof(IImageReport.OutputPath);
    private const string SourcePath = nameof(IImageReport.SourcePath);

    // The first that is not empty counts. A report stands for its output.
    private static readonly string[] PathProperties =
        [ListedPath, "LiteralPath", "Path", "FullName", OutputPath, SourcePath];

    private readonly PSObject _item;

    internal PictureRecord(object item) => _item = PSObject.AsPSObject(item);

    internal static string NamesNothing =>
        $"The object names no picture. It needs one of the properties {string.Join(", ", PathProperties)}.";

    /// <summary>Null unless it is a report, or has all the properties of one.</summary>
    internal IImageReport? Report => _item.BaseObject as IImageReport ?? StoredReport.Restore(Text);

    internal string? SourceOfOutput => Path == Text(OutputPath) ? Text(SourcePath) : null;

    internal string? Path => PathProperties.Select(Text).FirstOrDefault(path => path is not null);

    internal bool WasListed => Text(ListedPath) is not null;

    /// <summary>Whether its picture is in no file, so that SourcePath would pass the noisy one off as it.</summary>
    internal bool IsOfUnsavedPicture =>
        UnsavedWork.Includes(_item.BaseObject) || HasLostItsPixels || IsReportWithoutOutput;

    private bool IsReportWithoutOutput => Has(OutputPath) && Text(OutputPath) is null && Path == Text(SourcePath);

    private bool HasLostItsPixels =>
        _item.TypeNames.Contains("Deserialized.TvDenoise.Imaging.TvImage")
        || (Has(nameof(TvImage.BitDepth)) && Text(nameof(TvImage.Report)) is not null);

    public override string ToString() => _item.ToString();

    internal bool Has(string property) => _item.Properties[property] is not null;

    /// <returns>Null when it is missing or empty. A number is in the invariant culture.</returns>
    internal string? Text(string property)
    {
        string text = LanguagePrimitives.ConvertTo<string>(_item.Properties[property]?.Value);
        return string.IsNullOrWhiteSpace(text) ? null : text;
    }
}
