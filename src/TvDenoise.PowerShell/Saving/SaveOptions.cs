using TvDenoise.Codecs;

namespace TvDenoise.PowerShell;

/// <summary>The saving parameters, as the user gave them.</summary>
internal sealed record SaveOptions(string Destination)
{
    public string? Format { get; init; }

    public int? Quality { get; init; }

    public string? RelativeTo { get; init; }

    public bool Force { get; init; }

    public bool SkipExisting { get; init; }

    public bool Update { get; init; }

    public bool KeepDate { get; init; }

    /// <inheritdoc cref="Imaging.PageOperation.IsBilevel"/>
    public bool IsBilevel { get; init; }

    /// <summary>-Update narrows either of the other two switches.</summary>
    public ExistingFile Existing => this switch
    {
        { Update: true } => ExistingFile.Update,
        { Force: true } => ExistingFile.Replace,
        { SkipExisting: true } => ExistingFile.Skip,
        _ => ExistingFile.Fail,
    };
}
