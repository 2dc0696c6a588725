using System.Management.Automation;
using TvDenoise.Imaging;

namespace TvDenoise.PowerShell;

/// <summary>Resolves paths against PowerShell's location and drives.</summary>
internal static class Paths
{
    private static readonly char Separator = Path.DirectorySeparatorChar;

    private delegate T Resolver<T>(out ProviderInfo provider);

    /// <summary>The full path, which need not exist.</summary>
    public static string Literal(SessionState session, string path)
    {
        string full = OnFileSystem((out provider) =>
            session.Path.GetUnresolvedProviderPathFromPSPath(path, out provider, out _));
        return full.Length > Path.GetPathRoot(full)?.Length ? full.TrimEnd(Separator) : full;
    }

    public static bool Exists(string path) => File.Exists(path) || Directory.Exists(path);

    public static IList<string> Matching(SessionState session, string pattern) =>
        OnFileSystem((out provider) => session.Path.GetResolvedProviderPathFromPSPath(pattern, out provider));

    /// <returns>The part of the path below the folder, or null when its spelling does not begin with it.</returns>
    public static string? Below(string folder, string path)
    {
        string prefix = folder.TrimEnd(Separator) + Separator;
        bool isBelow = path.Length > prefix.Length
            && Files.NameComparer.Equals(path.Substring(0, prefix.Length), prefix);
        return isBelow ? path.Substring(prefix.Length) : null;
    }

    private static T OnFileSystem<T>(Resolver<T> resolve)
    {
        try
        {
            T resolved = resolve(out ProviderInfo provider);
            if (provider.Name == "FileSystem")
                return resolved;
            throw new TvException(TvErrorId.PathNotFound, $"It is a path of the {provider.Name} provider, not a file.");
        }
        catch (Exception error) when (IsBadPath(error))
        {
            throw new TvException(TvErrorId.PathNotFound, error.Message, error);
        }
    }

    private static bool IsBadPath(Exception error) => error
        is SessionStateException
        or ProviderInvocationException
        or WildcardPatternException
        or ArgumentException
        or NotSupportedException;
}
