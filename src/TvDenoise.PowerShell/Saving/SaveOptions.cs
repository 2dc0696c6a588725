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
}
