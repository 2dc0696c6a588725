using System.Management.Automation;
using TvDenoise.Codecs;
using TvDenoise.Imaging;

namespace TvDenoise.PowerShell;

/// <summary>Turns paths, wildcards and folders into pictures, passing over what is none.</summary>
internal sealed class InputFinder(SessionState session, bool recurse, Action<string> verbose)
{
    // Get-ChildItem -Recurse pipes in both a folder and its files, and -Recurse would find the files twice.
    private readonly HashSet<string> _seen = new(Files.NameComparer);

    public IEnumerable<Input> ByPattern(string pattern)
    {
        if (WildcardPattern.ContainsWildcardCharacters(pattern))
            return OrFault(pattern, () => Matches(pattern));
        bool hasEscapedBrackets = pattern.Contains("`[") || pattern.Contains("`]");
        return ByName(hasEscapedBrackets ? WildcardPattern.Unescape(pattern) : pattern, piped: false);
    }

    public IEnumerable<Input> ByName(string name, bool piped) => OrFault(name, () =>
    {
        string path = Paths.Literal(session, name);
        if (!Exists(path))
            return Fault(path, new TvException(TvErrorId.PathNotFound, "There is no such file or folder."));
        if (piped)
            return Found(path, root: null);
        return Directory.Exists(path) ? InFolder(path, root: path) : [new Input(path)];
    });

    private static bool Exists(string path) => File.Exists(path) || Directory.Exists(path);

    private static Input[] Fault(string path, TvException error) => [new Input(path) { Fault = error }];

    /// <summary>A failure becomes an input, so that it is reported in its turn.</summary>
    private static IEnumerable<Input> OrFault(string path, Func<IEnumerable<Input>> find)
    {
        try
        {
            return find();
        }
        catch (TvException error)
        {
            return Fault(path, error);
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException)
        {
            string message = $"It could not be listed: {error.Message}";
            return Fault(path, new TvException(TvErrorId.ReadFailed, message, error));
        }
    }

    private IEnumerable<Input> Matches(string pattern)
    {
        string literal = Paths.Literal(session, pattern);
        if (Exists(literal) && !MatchesItself(pattern, literal))
        {
            throw new TvException(
                TvErrorId.PathNotFound,
                "-Path reads the brackets in this name as a wildcard. Use -LiteralPath.");
        }

        return Paths.Matching(session, pattern).SelectMany(path => Found(path, root: null));
    }

    private bool MatchesItself(string pattern, string literal)
    {
        try
        {
            return Paths.Matching(session, pattern).Contains(literal, Files.NameComparer);
        }
        catch (TvException)
        {
            return false;
        }
    }

    /// <summary>The pictures in something that the user did not name, and so need not be one.</summary>
    private IEnumerable<Input> Found(string path, string? root)
    {
        if (recurse && !_seen.Add(path))
            return [];
        if (Directory.Exists(path))
        {
            root ??= Path.GetDirectoryName(path) ?? path;
            return recurse ? InFolder(path, root) : PassOver(path, "it is a folder");
        }

        if (!ImageFile.IsPicture(path))
            return PassOver(path, "it is not a picture");
        return [new Input(path) { WasFound = true, Root = root }];
    }

    /// <summary>Files by name, then subfolders.</summary>
    private IEnumerable<Input> InFolder(string folder, string root) => OrFault(folder, () =>
        new DirectoryInfo(folder).GetFileSystemInfos()
            .OrderBy(entry => entry is DirectoryInfo)
            .ThenBy(entry => entry.Name, StringComparer.OrdinalIgnoreCase)
            .ThenBy(entry => entry.Name, StringComparer.Ordinal)
            .SelectMany(entry => Listed(entry, root)));

    /// <summary>Like Get-ChildItem, it leaves out what is hidden and follows no link to a folder.</summary>
    private IEnumerable<Input> Listed(FileSystemInfo entry, string root)
    {
        if (entry.Attributes.HasFlag(FileAttributes.Hidden))
            return PassOver(entry.FullName, "it is hidden");
        if (entry is DirectoryInfo && Files.IsLink(entry))
            return PassOver(entry.FullName, "it is a link to a folder");
        return Found(entry.FullName, root);
    }

    private Input[] PassOver(string path, string reason)
    {
        verbose(Errors.About(path, $"Passed over: {reason}."));
        return [];
    }
}
