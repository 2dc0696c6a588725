using Microsoft.Win32.SafeHandles;

namespace TvDenoise.Machine;

/// <summary>A file that nobody else can read until it moves to its target, in the same folder.</summary>
/// <remarks>It stays open until then, and its access is set through the handle, which nobody can redirect.</remarks>
internal abstract class TemporaryFile(string target, string path, FileStream stream) : IDisposable
{
    protected const int BufferSize = 1 << 16;

    // The steps in which file systems keep time: NTFS, some shares, exFAT, ext3 and FAT.
    private static readonly TimeSpan[] ClockSteps =
    [
        TimeSpan.Zero,
        TimeSpan.FromTicks(10),
        TimeSpan.FromMilliseconds(10),
        TimeSpan.FromSeconds(1),
        TimeSpan.FromSeconds(2),
    ];

    public string Path => path;

    public FileStream Stream => stream;

    /// <summary>The time to record as that of the last write, if not the present.</summary>
    public DateTime? LastWriteUtc { get; set; }

    protected string Target => target;

    protected SafeFileHandle Handle => stream.SafeFileHandle;

    protected bool TargetIsLink => Files.IsLink(new FileInfo(target));

    protected bool IsOpen => stream.CanWrite;

    public static TemporaryFile Create(string target, string path) =>
        Files.OnWindows ? new WindowsTemporaryFile(target, path) : new UnixTemporaryFile(target, path);

    /// <summary>Keeps it, as a new file, closed to those who cannot read another file.</summary>
    public abstract void LimitAccessTo(string source);

    /// <summary>Takes the owner of the file that it is to replace.</summary>
    /// <returns>What cannot be kept of that file's access, in words; or null.</returns>
    public abstract string? PrepareToReplace();

    /// <summary>Takes the place and the access of the target, which is never left missing or in part.</summary>
    /// <param name="lastCheck">Runs just before each try, and throws to keep the target.</param>
    public abstract void Replace(Action lastCheck);

    /// <summary>Becomes the target, unless that exists, in one step that only one of two runs can win.</summary>
    /// <remarks>After a lost race it can still replace the winner, but keeps the access of a new file.</remarks>
    public abstract bool TryMove();

    public void Dispose()
    {
        // On a full disk, closing fails as the write did. The file must go all the same.
        Files.Tidy(stream.Dispose);
        Files.Tidy(() => File.Delete(path));
    }

    /// <summary>Closes it and dates it. Its access can no longer be set.</summary>
    protected void Close()
    {
        stream.Dispose();
        if (LastWriteUtc is not { } time)
            return;

        // A coarse clock must round up, or the file would for ever be older than the one whose date it has.
        foreach (TimeSpan step in ClockSteps)
        {
            Files.Retry(() => File.SetLastWriteTimeUtc(path, time + step));
            if (File.GetLastWriteTimeUtc(path) >= time)
                return;
        }
    }

    /// <summary>Moves by the runtime's own means, which refuse an existing target.</summary>
    protected bool TryPlainMove()
    {
        try
        {
            Files.Retry(() => File.Move(path, target));
            return true;
        }
        catch (IOException) when (File.Exists(target))
        {
            return false;
        }
    }
}
