using TvDenoise.Imaging;

namespace TvDenoise.PowerShell;

/// <summary>One picture to work on: a file, or one in memory.</summary>
internal sealed record Input(string? File, TvImage? Image = null)
{
    /// <summary>Whether it came from a folder, a wildcard or Get-ChildItem, and was not named by the user.</summary>
    public bool WasFound { get; init; }

    /// <summary>The folder whose subfolders are to be mirrored.</summary>
    public string? Root { get; init; }

    /// <summary>Why it cannot be read, when that is known already.</summary>
    public TvException? Fault { get; init; }

    /// <summary>How the file was made, when it is the output of an earlier command.</summary>
    public IImageReport? Report { get; init; }

    /// <summary>The file that this output was made from.</summary>
    public string? MadeFrom { get; init; }

    /// <summary>The file that it is, or that it was read from.</summary>
    public string? SourcePath => File ?? Image!.SourcePath;

    /// <summary>What messages call it.</summary>
    public string Label => SourcePath ?? Name;

    public string Name => Image?.Name ?? Path.GetFileName(File!);
}
