namespace TvDenoise.Polyfills;

internal static class Files
{
    /// <summary>Puts one file in the place of another in one step, with the other's permissions.</summary>
    public static void Replace(string source, string target)
    {
#if NET
        if (!OperatingSystem.IsWindows())
        {
            File.SetUnixFileMode(source, File.GetUnixFileMode(target));
            File.Move(source, target, overwrite: true);
            return;
        }
#endif
        File.Replace(source, target, null, ignoreMetadataErrors: true);
    }

    /// <summary>The path with every symbolic link in it followed, as far as it exists and the runtime can tell.</summary>
    public static string RealPath(string path)
    {
#if NET
        if (Path.GetDirectoryName(path) is not { } folder)
            return path;
        var file = new FileInfo(Path.Combine(RealPath(folder), Path.GetFileName(path)));
        try
        {
            return file.LinkTarget is null ? file.FullName : RealPath(file.ResolveLinkTarget(returnFinalTarget: true)!.FullName);
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException)
        {
            return file.FullName;
        }
#else
        return path;
#endif
    }

    /// <summary>Whether two paths lead to one file.</summary>
    public static bool AreSame(string first, string second) => RealPath(first) == RealPath(second);

    public static int ProcessId =>
#if NET
        Environment.ProcessId;
#else
        System.Diagnostics.Process.GetCurrentProcess().Id;
#endif
}
