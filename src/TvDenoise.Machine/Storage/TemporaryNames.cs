using System.Diagnostics;
using System.Globalization;

namespace TvDenoise.Machine;

/// <summary>Names unfinished files after their machine and process, so that a later run can clear them away.</summary>
internal static class TemporaryNames
{
    private const string Prefix = ".tvdenoise-";
    private const string Extension = ".tmp";

    // Never cleared away: after a crash it may be the only copy of a replaced file.
    private const string BackupExtension = ".bak";

    /// <summary>The most that follows the machine: a process id, a dash, eight letters and the extension.</summary>
    private const int LongestEnding = 10 + 1 + 8 + 4;

    private static string ThisMachine => $"{Prefix}{Environment.MachineName}+";

    /// <summary>A new path in the same folder.</summary>
    public static string Beside(string path)
    {
        string random = Path.GetFileNameWithoutExtension(Path.GetRandomFileName());
        string name = $"{ThisMachine}{FilePolyfills.ProcessId}-{random}{Extension}";
        return Path.Combine(WithRoom(Path.GetDirectoryName(path)!), name);
    }

    public static string BackupFor(string temporary) => Path.ChangeExtension(temporary, BackupExtension);

    public static bool IsTemporary(string path) =>
        Path.GetFileName(path).StartsWith(Prefix, StringComparison.Ordinal)
        && Path.GetExtension(path) is Extension or BackupExtension;

    /// <summary>Deletes what killed runs on this machine left. Other machines may still be at work.</summary>
    public static void RemoveLeftovers(string folder) => Files.Tidy(() =>
    {
        if (!Directory.Exists(folder))
            return;
        foreach (string path in Directory.GetFiles(WithRoom(folder), $"{ThisMachine}*-*{Extension}"))
        {
            if (ProcessOf(path) is { } process && !IsRunning(process))
                Files.Tidy(() => File.Delete(path));
        }
    });

    /// <summary>Our names are longer than most, and may pass Windows' limit where the target's does not.</summary>
    private static string WithRoom(string folder) =>
        Files.OnWindows ? WindowsFiles.WithRoom(folder, ThisMachine.Length + LongestEnding) : folder;

    private static int? ProcessOf(string path)
    {
        string digits = Path.GetFileName(path).Substring(ThisMachine.Length).Split('-')[0];
        return int.TryParse(digits, NumberStyles.None, CultureInfo.InvariantCulture, out int id) ? id : null;
    }

    private static bool IsRunning(int process)
    {
        try
        {
            Process.GetProcessById(process).Dispose();
            return true;
        }
        catch (ArgumentException)
        {
            return false;
        }
    }
}
