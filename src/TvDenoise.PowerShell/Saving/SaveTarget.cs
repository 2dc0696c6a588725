using TvDenoise.Codecs;

namespace TvDenoise.PowerShell;

/// <summary>Where and how one picture is saved.</summary>
internal sealed record SaveTarget(string Path, ExistingFile Existing)
{
    /// <summary>Null for the picture's own.</summary>
    public ImageFormat? Format { get; init; }

    public int? Quality { get; init; }

    public bool KeepDate { get; init; }

    /// <summary>Says that another run saved it first. Only the pipeline's thread may call it.</summary>
    public required Action ReportSkipped { get; init; }
}
