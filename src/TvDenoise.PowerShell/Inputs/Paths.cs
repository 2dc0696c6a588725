using System.Management.Automation;
using System.Runtime.InteropServices;
using TvDenoise.Imaging;

namespace TvDenoise.PowerShell;

/// <summary>Resolves paths against PowerShell's location and drives, and compares them as the file system does.</summary>
internal static class Paths
{
    private static readonly bool IgnoresCase = !RuntimeInformation.IsOSPlatform(OSPlatform.Linux);

    public static StringComparer Comparer => IgnoresCase ? StringComparer.OrdinalIgnoreCase : StringComparer.Ordinal;

    /// <summary>The full path, which need not exist.</summary>
    public static string Literal(SessionState session, string path) => OnFileSystem(() =>
        (Trim(session.Path.GetUnresolvedProviderPathFromPSPath(path, out ProviderInfo provider, out _)), provider));

    public static IList<string> Matching(SessionState session, string pattern) => OnFileSystem(() =>
        (session.Path.GetResolvedProviderPathFromPSPath(pattern, out ProviderInfo provider), provider));

    /// <returns>The part of the path below the folder, or null when it does not lie below it.</returns>
    public static string? Below(string folder, string path)
    {
        string prefix = folder.TrimEnd(Path.DirectorySeparatorChar) + Path.DirectorySeparatorChar;
        return path.Length > prefix.Length && Comparer.Equals(path.Substring(0, prefix.Length), prefix) ? path.Substring(prefix.Length) : null;
    }

    private static string Trim(string path) => path.Length > Path.GetPathRoot(path)?.Length ? path.TrimEnd(Path.DirectorySeparatorChar) : path;

    private static T OnFileSystem<T>(Func<(T Result, ProviderInfo Provider)> resolve)
    {
        try
        {
            var (result, provider) = resolve();
            return provider.Name == "FileSystem" ? result : throw new TvException(TvErrorId.PathNotFound, $"It is a path of the {provider.Name} provider, not a file.");
        }
        catch (Exception error) when (error is SessionStateException or ProviderInvocationException or WildcardPatternException or ArgumentException or NotSupportedException)
        {
            throw new TvException(TvErrorId.PathNotFound, error.Message, error);
        }
    }
}
