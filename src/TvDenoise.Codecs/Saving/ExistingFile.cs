namespace TvDenoise.Codecs;

/// <summary>What saving does about a file that has the name already.</summary>
public enum ExistingFile
{
    /// <summary>Keeps it, and fails with DestinationExists.</summary>
    Fail,

    /// <summary>Keeps it, and saves nothing.</summary>
    Skip,

    /// <summary>Replaces it, even if it is read-only.</summary>
    Replace,

    /// <summary>Replaces it if the picture's source is newer, and else saves nothing.</summary>
    Update,
}
