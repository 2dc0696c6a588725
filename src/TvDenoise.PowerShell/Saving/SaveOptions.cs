using TvDenoise.Codecs;

namespace TvDenoise.PowerShell;

/// <summary>The saving parameters that hold for all inputs, as the user gave them.</summary>
internal sealed record SaveOptions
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

    /// <summary>Whether any of them would mean nothing without a destination.</summary>
    public bool NeedsDestination =>
        Format is not null || Quality is not null || RelativeTo is not null || SkipExisting || Update || KeepDate;

    /// <summary>-Update narrows either of the other two switches.</summary>
    public ExistingFile Existing => this switch
    {
        { Update: true } => ExistingFile.Update,
        { Force: true } => ExistingFile.Replace,
        { SkipExisting: true } => ExistingFile.Skip,
        _ => ExistingFile.Fail,
    };
}
