namespace TvDenoise.Machine;

/// <summary>What a file or folder is to the file system, under whichever name it is reached.</summary>
/// <param name="IndexHigh">The upper half of an index of 128 bits, which ReFS has.</param>
internal readonly record struct FileId(ulong Volume, ulong Index, ulong IndexHigh = 0);

/// <summary>A file at one moment. Two states differ when it was written or replaced in between.</summary>
/// <param name="Id">Null on a file system that does not number its files.</param>
internal sealed record FileState(FileId? Id, long Length, DateTime LastWriteUtc)
{
    /// <summary>Follows links. Null when the path leads to nothing that may be looked at.</summary>
    public static FileState? Of(string path) =>
        Files.OnWindows ? WindowsFiles.StateOf(path) : UnixStatus.Of(path)?.State;

    public bool IsNewerThan(FileState? other) => other is null || LastWriteUtc > other.LastWriteUtc;
}
