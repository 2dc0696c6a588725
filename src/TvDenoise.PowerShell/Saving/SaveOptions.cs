using TvDenoise.Codecs;

namespace TvDenoise.PowerShell;

/// <summary>The saving parameters, as the user gave them.</summary>
internal sealed record SaveOptions(string Destination, string? Format, int? Quality, string? RelativeTo, bool Force, bool SkipExisting);

/// <summary>Where and how one picture is saved.</summary>
/// <param name="Format">Null for the picture's own.</param>
internal sealed record SaveTarget(string Path, Codec? Format, int? Quality, bool Replace);
