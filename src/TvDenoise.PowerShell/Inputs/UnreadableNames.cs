using System.Management.Automation;
using TvDenoise.Imaging;

namespace TvDenoise.PowerShell;

/// <summary>Names on Linux that are not UTF-8. .NET lists them, cannot open them, and calls them hidden.</summary>
internal static class UnreadableNames
{
    /// <summary>What stands for the bytes that could not be decoded.</summary>
    private const char Replacement = '\uFFFD';

    public static TvException Error => new(
        TvErrorId.ReadFailed,
        "Its name is not UTF-8, so PowerShell cannot open it. Rename it, with convmv for example.");

    public static bool Includes(string path) =>
        Files.OnLinux && path.Contains(Replacement) && !Paths.Exists(path);

    /// <summary>Those that a wildcard would have matched or passed through.</summary>
    /// <param name="pattern">A full path.</param>
    public static IEnumerable<string> Matching(SessionState session, string pattern)
    {
        if (!Files.OnLinux || !WildcardPattern.ContainsWildcardCharacters(pattern))
            return [];
        string parent = Path.GetDirectoryName(pattern)!;
        var name = new WildcardPattern(Path.GetFileName(pattern), WildcardOptions.IgnoreCase);
        IEnumerable<string> folders = Directory.Exists(parent) ? [parent] : Paths.Matching(session, parent);
        return Matching(session, parent).Concat(folders.Where(Directory.Exists).SelectMany(Entries).Where(IsMissed));

        bool IsMissed(string path) =>
            Includes(path) && Path.GetFileName(path) is [not '.', ..] leaf && name.IsMatch(leaf);
    }

    private static string[] Entries(string folder)
    {
        try
        {
            return Directory.GetFileSystemEntries(folder);
        }
        catch (Exception error) when (Files.IsFailure(error))
        {
            // The wildcard matches nothing there, whatever the names.
            return [];
        }
    }
}
