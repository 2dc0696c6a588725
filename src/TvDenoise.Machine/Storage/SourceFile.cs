namespace TvDenoise.Machine;

/// <summary>The file that a picture comes from. Make it before the file is read.</summary>
internal sealed class SourceFile(string path)
{
    private FileState? _lastKnown;

    public string Path { get; } = System.IO.Path.GetFullPath(path);

    public FileState? WhenRead { get; } = FileState.Of(path);

    /// <summary>Whether it holds data that the picture does not, which replacing it would destroy.</summary>
    public bool HasUnreadData { get; set; }

    /// <summary>Whether someone else has written it since it was read.</summary>
    public bool HasChanged => FileState.Of(Path) is { } now && now != (_lastKnown ?? WhenRead);

    /// <summary>Notes that the picture was saved over it, so that the same picture may be again.</summary>
    public void AcceptChange() => _lastKnown = FileState.Of(Path);
}
