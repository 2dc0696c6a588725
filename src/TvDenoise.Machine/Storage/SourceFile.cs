namespace TvDenoise.Machine;

/// <summary>The file that a picture came from, as it was just before it was read.</summary>
internal sealed class SourceFile(string path)
{
    public string Path => path;

    public DateTime LastWrite { get; } = File.GetLastWriteTimeUtc(path);

    /// <summary>Whether it holds data that the picture does not, which replacing it would destroy.</summary>
    public bool HasUnreadData { get; set; }
}
