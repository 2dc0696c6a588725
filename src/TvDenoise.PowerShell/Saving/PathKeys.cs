namespace TvDenoise.PowerShell;

/// <summary>Gives each place one spelling for a run, through whichever link, drive or share it is met.</summary>
/// <remarks>
/// A file's own identity would not do: it has none before it is written, and a new one when it is replaced.
/// So folders are told apart by identity, and files by their folder and name.
/// </remarks>
internal sealed class PathKeys
{
    private readonly Dictionary<string, string> _keyOfFolder = new(Files.NameComparer);
    private readonly Dictionary<FileId, string> _firstPathOfFolder = [];

    /// <summary>The key of the file that a path leads to.</summary>
    public string OfFile(string path) => InFolder(Files.RealPath(path));

    /// <summary>The key of a name in a folder, even if that name is a link.</summary>
    public string OfName(string path)
    {
        if (!Files.IsLink(new FileInfo(path)))
            return OfFile(path);
        return Path.Combine(OfFolder(Path.GetDirectoryName(path)!), Path.GetFileName(path));
    }

    public string OfFolder(string folder)
    {
        if (!_keyOfFolder.TryGetValue(folder, out string? key))
            key = _keyOfFolder[folder] = FindKey(Files.RealPath(folder));
        return key;
    }

    /// <returns>The part of a path below a folder, or null when it does not lie below it.</returns>
    public string? Below(string folder, string path)
    {
        foreach (string spelling in new[] { path, Files.RealPath(path) })
        {
            if (AmongParents(folder, spelling) is { } parent)
                return Paths.Below(parent, spelling);
        }

        return null;
    }

    /// <returns>The folder as the path spells it, or null when the path does not pass through it.</returns>
    public string? AmongParents(string folder, string path)
    {
        string? parent = Path.GetDirectoryName(path);
        while (parent is not null && !Files.NameComparer.Equals(OfFolder(parent), OfFolder(folder)))
            parent = Path.GetDirectoryName(parent);
        return parent;
    }

    private string FindKey(string realFolder)
    {
        if (FileState.Of(realFolder)?.Id is not { } id)
            return InFolder(realFolder);

        // The identity of a deleted folder may since have passed to this one.
        if (_firstPathOfFolder.TryGetValue(id, out string? first) && Files.AreSame(first, realFolder))
            return InFolder(first);
        _firstPathOfFolder[id] = realFolder;
        return InFolder(realFolder);
    }

    private string InFolder(string realPath) => Path.GetDirectoryName(realPath) is { } parent
        ? Path.Combine(OfFolder(parent), Path.GetFileName(realPath))
        : realPath;
}
