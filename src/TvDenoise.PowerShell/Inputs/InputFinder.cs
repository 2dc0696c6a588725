using System.Management.Automation;
using TvDenoise.Codecs;
using TvDenoise.Imaging;

namespace TvDenoise.PowerShell;

/// <summary>Turns paths, wildcards and folders into pictures, passing over what is none.</summary>
internal sealed class InputFinder(SessionState session, bool recurse, bool includePdf, Action<string> verbose)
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
        if (UnreadableNames.Includes(path))
            return Fault(path, UnreadableNames.Error);
        if (!Paths.Exists(path))
            return NotFound(path, "There is no such file or folder.");
        if (piped)
            return Found(path, root: null);
        return Directory.Exists(path) ? InFolder(path, root: path) : [new Input(path)];
    });

    /// <summary>Its file must be a picture, but is one of many, and so protected as a found one.</summary>
    public IEnumerable<Input> ByRecord(PictureRecord record)
    {
        if (record.IsOfUnsavedPicture)
        {
            const string Cause = "The object is about a picture that was only in memory, and holds no pixels. "
                + "Save that picture first, with -Destination.";
            return Fault(record.Path ?? record.ToString(), new TvException(TvErrorId.InvalidOptions, Cause));
        }

        if (record.Path is not { } path)
        {
            // Its text may still be a path, as that of a match or a StringBuilder is.
            string text = record.ToString();
            return IsTaken(text) ? ByName(text, piped: false) : NotFound(text, PictureRecord.NamesNothing);
        }

        bool isPattern = path.IndexOfAny(['*', '?']) >= 0 && !IsTaken(path);
        return (isPattern ? ByPattern(path) : ByName(path, record.WasListed))
            .Select(input => input with { WasFound = true });
    }

    private static Input[] NotFound(string path, string cause) =>
        Fault(path, new TvException(TvErrorId.PathNotFound, cause));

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

    private bool IsTaken(string name)
    {
        try
        {
            return name.Length > 0 && Paths.Exists(Paths.Literal(session, name));
        }
        catch (TvException)
        {
            return false;
        }
    }

    private IEnumerable<Input> Matches(string pattern)
    {
        string literal = Paths.Literal(session, pattern);
        if (Paths.Exists(literal) && !MatchesItself(pattern, literal))
        {
            throw new TvException(
                TvErrorId.PathNotFound,
                "-Path reads the brackets in this name as a wildcard. Use -LiteralPath.");
        }

        return Paths.Matching(session, pattern)
            .Concat(UnreadableNames.Matching(session, literal))
            .SelectMany(path => Found(path, root: null));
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
        if (UnreadableNames.Includes(path))
            return Fault(path, UnreadableNames.Error);
        if (recurse && !_seen.Add(path))
            return [];
        if (Directory.Exists(path))
        {
            root ??= Path.GetDirectoryName(path) ?? path;
            return recurse ? InFolder(path, root) : PassOver(path, "it is a folder");
        }

        bool isPdf = ImageFormat.ByExtension(path) == ImageFormat.Pdf;
        if ((isPdf && includePdf) || ImageFile.IsPicture(path))
            return [new Input(path) { WasFound = true, Root = root }];
        if (isPdf)
            return PassOver(path, "it is a PDF, and -IncludePdf was not given");
        return Files.IsCloudOnly(path)
            ? PassOver(path, "it is only in the cloud, and its name is not a picture's")
            : PassOver(path, "it is not a picture");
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
        if (IsHidden(entry))
            return PassOver(entry.FullName, "it is hidden");
        if (entry is DirectoryInfo && Files.IsLink(entry))
            return PassOver(entry.FullName, "it is a link to a folder");
        return Found(entry.FullName, root);
    }

    private static bool IsHidden(FileSystemInfo entry) => UnreadableNames.Includes(entry.FullName)
        ? entry.Name[0] == '.'
        : entry.Attributes.HasFlag(FileAttributes.Hidden);

    private Input[] PassOver(string path, string reason)
    {
        verbose(Errors.About(path, $"Passed over: {reason}."));
        return [];
    }
}
