using System.Runtime.InteropServices;

namespace TvDenoise.Machine;

/// <summary>Questions about files that a path's spelling cannot answer.</summary>
internal static class Files
{
    // With the pause doubled each time, the tries span 1.3 seconds.
    private const int FirstPauseMilliseconds = 20;
    private const int LongestPauseMilliseconds = 640;

    public static bool OnWindows { get; } = RuntimeInformation.IsOSPlatform(OSPlatform.Windows);

    public static bool OnLinux { get; } = RuntimeInformation.IsOSPlatform(OSPlatform.Linux);

    /// <summary>Compares names as the system's usual file system does.</summary>
    public static StringComparer NameComparer =>
        OnLinux ? StringComparer.Ordinal : StringComparer.OrdinalIgnoreCase;

    /// <summary>A full path with its links followed and its short names spelt out, as far as it exists.</summary>
    public static string RealPath(string path)
    {
        string? real = OnWindows ? WindowsFiles.RealPath(path) : Libc.RealPath(path);
        if (real is not null)
            return real;
        string? folder = Path.GetDirectoryName(path);
        return string.IsNullOrEmpty(folder) ? path : Path.Combine(RealPath(folder), Path.GetFileName(path));
    }

    /// <summary>Whether two paths lead to one file or folder, through any link, drive or share.</summary>
    public static bool AreSame(string first, string second)
    {
        FileId? firstId = FileState.Of(first)?.Id;
        FileId? secondId = FileState.Of(second)?.Id;
        if (firstId is not null && secondId is not null)
            return firstId == secondId;
        return NameComparer.Equals(RealPath(first), RealPath(second));
    }

    /// <summary>Whether a file, or the one that a link leads to, has no bytes.</summary>
    public static bool IsEmpty(string path) => FileState.Of(path) is { Length: 0 };

    /// <summary>Whether it stands for another file or folder, as a symbolic link or a junction does.</summary>
    public static bool IsLink(FileSystemInfo entry)
    {
        bool isReparsePoint = entry.Exists && entry.Attributes.HasFlag(FileAttributes.ReparsePoint);
        return isReparsePoint && (!OnWindows || WindowsFiles.IsLink(entry.FullName));
    }

    /// <summary>Whether reading it would first fetch it, from OneDrive or from an archive.</summary>
    public static bool IsCloudOnly(string path) =>
        OnWindows && new FileInfo(path) is { Exists: true } file && IsCloudOnly(file.Attributes);

    /// <inheritdoc cref="IsCloudOnly(string)"/>
    public static bool IsCloudOnly(FileAttributes attributes)
    {
        const FileAttributes RecallOnOpen = (FileAttributes)0x4_0000;
        const FileAttributes RecallOnDataAccess = (FileAttributes)0x40_0000;
        return (attributes & (FileAttributes.Offline | RecallOnOpen | RecallOnDataAccess)) != 0;
    }

    /// <summary>Tries a step again while another program, such as a virus scanner, holds its file.</summary>
    public static T Retry<T>(Func<T> step)
    {
        for (int pause = FirstPauseMilliseconds; ; pause *= 2)
        {
            try
            {
                return step();
            }
            catch (IOException error) when (pause <= LongestPauseMilliseconds && WindowsFiles.IsHeld(error))
            {
                Thread.Sleep(pause);
            }
        }
    }

    /// <inheritdoc cref="Retry{T}"/>
    public static void Retry(Action step) => Retry(() =>
    {
        step();
        return true;
    });

    /// <summary>Runs a step of tidying up, whose failure must not hide the outcome of the work.</summary>
    public static void Tidy(Action step)
    {
        try
        {
            Retry(step);
        }
        catch (Exception error) when (IsFailure(error))
        {
            // What stays behind does no harm.
        }
    }

    /// <summary>Whether the file system refused. A limit on file size surfaces as an argument out of range.</summary>
    public static bool IsFailure(Exception error) =>
        error is IOException or UnauthorizedAccessException or ArgumentException or NotSupportedException;
}
