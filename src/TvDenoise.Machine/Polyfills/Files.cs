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

    /// <summary>Whether a file, or the one that a link leads to, has no bytes.</summary>
    public static bool IsEmpty(string path) => new FileInfo(RealPath(path)).Length == 0;

    /// <summary>Tries a step again while another program, such as a virus scanner, holds its file.</summary>
    public static T Retry<T>(Func<T> step)
    {
        const int SharingViolation = unchecked((int)0x80070020);
        for (int pause = 20; ; pause *= 2)
        {
            try
            {
                return step();
            }
            catch (IOException error) when (error.HResult == SharingViolation && pause < 1000)
            {
                Thread.Sleep(pause);
            }
        }
    }

    public static int ProcessId =>
#if NET
        Environment.ProcessId;
#else
        System.Diagnostics.Process.GetCurrentProcess().Id;
#endif
}
