using System.Diagnostics;
using System.Globalization;
using TvDenoise.Imaging;

namespace TvDenoise.Codecs;

/// <summary>A file that is written under a temporary name, and appears under its own only when it is whole and on the disk.</summary>
internal sealed class SafeFile : IDisposable
{
    private const string Prefix = ".tvdenoise-", Suffix = ".tmp";

    private readonly string _path;
    private readonly string _temporary;
    private readonly FileStream _stream;

    public SafeFile(string path)
    {
        _path = path;
        string folder = Path.GetDirectoryName(path)!;
        _temporary = Path.Combine(folder, $"{ThisMachine}{Files.ProcessId}-{Path.GetFileNameWithoutExtension(Path.GetRandomFileName())}{Suffix}");
        _stream = Guard(() =>
        {
            Directory.CreateDirectory(folder);
            return new FileStream(_temporary, FileMode.CreateNew, FileAccess.Write, FileShare.None, 1 << 16);
        });
    }

    public SourceFile? Source { get; init; }

    public ExistingFile Existing { get; set; }

    public bool KeepDate { get; init; }

    private static string ThisMachine => $"{Prefix}{Environment.MachineName}+";

    public static bool IsTemporary(string path) =>
        Path.GetFileName(path).StartsWith(Prefix, StringComparison.Ordinal) && path.EndsWith(Suffix, StringComparison.Ordinal);

    public static TvException Exists(string path) => new(TvErrorId.DestinationExists, $"'{path}' exists. Use -Force to replace it.");

    /// <summary>Deletes what killed runs on this machine left in a folder. Other machines may still be writing theirs.</summary>
    public static void RemoveLeftovers(string folder)
    {
        try
        {
            foreach (string path in Directory.Exists(folder) ? Directory.GetFiles(folder, $"{ThisMachine}*-*{Suffix}") : [])
            {
                if (int.TryParse(Path.GetFileName(path).Substring(ThisMachine.Length).Split('-')[0], NumberStyles.None, CultureInfo.InvariantCulture, out int process) && !IsRunning(process))
                    File.Delete(path);
            }
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException)
        {
            // Leftovers do no harm, and a folder that is really at fault fails the write.
        }
    }

    public void Write(Action<Stream> write) => Guard(() =>
    {
        write(_stream);
        return true;
    });

    /// <summary>Puts all that was written on the disk, and closes it.</summary>
    public void Finish(Action<string>? warn = null) => Write(_ =>
    {
        _stream.Flush(flushToDisk: true);
        _stream.Dispose();
    });

    /// <summary>Gives the finished file its name.</summary>
    /// <returns>False when a file of that name was there to be kept.</returns>
    public bool Publish() => Guard(() =>
    {
        if (KeepDate && Source is not null)
            File.SetLastWriteTimeUtc(_temporary, Source.LastWrite);
        if (!File.Exists(_path))
            File.Move(_temporary, _path);
        else if (Existing == ExistingFile.Fail)
            throw Exists(_path);
        else if (Existing == ExistingFile.Skip)
            return false;
        else
            Files.Replace(_temporary, _path);
        return true;
    });

    public void Publish(bool replace)
    {
        Existing = replace ? ExistingFile.Replace : ExistingFile.Fail;
        Publish();
    }

    public void Dispose()
    {
        // On a full disk, closing fails as the write did. The file must go all the same.
        foreach (Action step in new Action[] { _stream.Dispose, () => File.Delete(_temporary) })
        {
            try
            {
                step();
            }
            catch (Exception error) when (IsWriteError(error))
            {
            }
        }
    }

    private static bool IsRunning(int id)
    {
        try
        {
            Process.GetProcessById(id).Dispose();
            return true;
        }
        catch (ArgumentException)
        {
            return false;
        }
    }

    // A limit on file size surfaces as an argument out of range.
    private static bool IsWriteError(Exception error) => error is IOException or UnauthorizedAccessException or ArgumentException or NotSupportedException;

    private T Guard<T>(Func<T> write)
    {
        try
        {
            return write();
        }
        catch (Exception error) when (IsWriteError(error))
        {
            throw new TvException(TvErrorId.WriteFailed, $"'{_path}' could not be written: {error.Message.Replace(_temporary, _path)}", error);
        }
    }
}
