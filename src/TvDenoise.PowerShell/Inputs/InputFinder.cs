using System.Management.Automation;
using TvDenoise.Codecs;
using TvDenoise.Imaging;

namespace TvDenoise.PowerShell;

/// <summary>Turns paths, wildcards and folders into pictures, passing over what is none.</summary>
internal sealed class InputFinder(SessionState session, bool recurse, Action<string> verbose)
{
    // Get-ChildItem -Recurse pipes in both a folder and its files, and -Recurse would find the files twice.
    private readonly HashSet<string> _seen = new(Paths.Comparer);

    public IEnumerable<Input> ByPattern(string pattern)
    {
        if (!WildcardPattern.ContainsWildcardCharacters(pattern))
            return ByName(pattern.Contains("`[") || pattern.Contains("`]") ? WildcardPattern.Unescape(pattern) : pattern, piped: false);
        return Guarded(pattern, () =>
        {
            string literal = Paths.Literal(session, pattern);
            if ((File.Exists(literal) || Directory.Exists(literal)) && !MatchesItself(pattern, literal))
                throw new TvException(TvErrorId.PathNotFound, "-Path reads the brackets in this name as a wildcard. Use -LiteralPath.");
            return Paths.Matching(session, pattern).SelectMany(Found);
        });
    }

    public IEnumerable<Input> ByName(string name, bool piped) => Guarded(name, () =>
    {
        string path = Paths.Literal(session, name);
        return !File.Exists(path) && !Directory.Exists(path) ? [new Input(path) { Fault = new TvException(TvErrorId.PathNotFound, "There is no such file or folder.") }]
            : piped ? Found(path)
            : Directory.Exists(path) ? InFolder(path, path)
            : [new Input(path)];
    });

    private static IEnumerable<Input> Guarded(string path, Func<IEnumerable<Input>> find)
    {
        try
        {
            return find();
        }
        catch (Exception error) when (error is TvException or IOException or UnauthorizedAccessException)
        {
            return [new Input(path) { Fault = error as TvException ?? new TvException(TvErrorId.ReadFailed, $"It could not be listed: {error.Message}", error) }];
        }
    }

    private bool MatchesItself(string pattern, string literal)
    {
        try
        {
            return Paths.Matching(session, pattern).Contains(literal, Paths.Comparer);
        }
        catch (TvException)
        {
            return false;
        }
    }

    private IEnumerable<Input> Found(string path) => Found(path, root: null);

    private IEnumerable<Input> Found(string path, string? root)
    {
        if (recurse && !_seen.Add(path))
            return [];
        bool folder = Directory.Exists(path);
        if (folder && recurse)
            return InFolder(path, root ?? Path.GetDirectoryName(path) ?? path);
        if (!folder && ImageFile.IsPicture(path))
            return [new Input(path) { WasFound = true, Root = root }];
        verbose(Errors.About(path, folder ? "Passed over: it is a folder." : "Passed over: it is not a picture."));
        return [];
    }

    /// <summary>Files by name, then subfolders. Like Get-ChildItem, it leaves out what is hidden and follows no link to a folder.</summary>
    private IEnumerable<Input> InFolder(string folder, string root) => Guarded(folder, () => new DirectoryInfo(folder).GetFileSystemInfos()
        .OrderBy(entry => entry is DirectoryInfo).ThenBy(entry => entry.Name, StringComparer.OrdinalIgnoreCase).ThenBy(entry => entry.Name, StringComparer.Ordinal)
        .SelectMany(entry =>
        {
            if (!entry.Attributes.HasFlag(FileAttributes.Hidden) && !(entry is DirectoryInfo && entry.Attributes.HasFlag(FileAttributes.ReparsePoint)))
                return Found(entry.FullName, root);
            verbose(Errors.About(entry.FullName, "Passed over: it is hidden, or a link to a folder."));
            return [];
        }));
}
