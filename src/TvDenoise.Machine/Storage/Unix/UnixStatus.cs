using System.Runtime.InteropServices;

namespace TvDenoise.Machine;

/// <summary>What stat tells of a file.</summary>
internal sealed record UnixStatus(FileState State, uint Owner, uint Group, int Mode)
{
    // Larger than the structure of either system.
    private const int BufferSize = 256;

    /// <summary>Follows links. Null when the path leads to nothing that may be looked at.</summary>
    public static UnixStatus? Of(string path) => Files.OnLinux ? OnLinux(path) : OnMac(path);

    // Unlike struct stat, struct statx is laid out alike on every processor.
    private static UnixStatus? OnLinux(string path)
    {
        const uint BasicFields = 0x7FF;
        byte[] status = new byte[BufferSize];
        if (Libc.Linux.statx(Libc.Linux.WorkingDirectory, path, 0, BasicFields, status) != 0)
            return null;
        var id = new FileId(
            Volume: BitConverter.ToUInt64(status, 136),
            Index: BitConverter.ToUInt64(status, 32));
        DateTime lastWrite = Time(
            seconds: BitConverter.ToInt64(status, 112),
            nanoseconds: BitConverter.ToUInt32(status, 120));
        return new UnixStatus(
            new FileState(Known(id), Length: BitConverter.ToInt64(status, 40), lastWrite),
            Owner: BitConverter.ToUInt32(status, 20),
            Group: BitConverter.ToUInt32(status, 24),
            Mode: BitConverter.ToUInt16(status, 28));
    }

    private static UnixStatus? OnMac(string path)
    {
        byte[] status = new byte[BufferSize];
        bool onIntel = RuntimeInformation.ProcessArchitecture == Architecture.X64;
        if ((onIntel ? Libc.Mac.stat64(path, status) : Libc.Mac.stat(path, status)) != 0)
            return null;
        var id = new FileId(
            Volume: BitConverter.ToUInt32(status, 0),
            Index: BitConverter.ToUInt64(status, 8));
        DateTime lastWrite = Time(
            seconds: BitConverter.ToInt64(status, 48),
            nanoseconds: BitConverter.ToInt64(status, 56));
        return new UnixStatus(
            new FileState(Known(id), Length: BitConverter.ToInt64(status, 96), lastWrite),
            Owner: BitConverter.ToUInt32(status, 16),
            Group: BitConverter.ToUInt32(status, 20),
            Mode: BitConverter.ToUInt16(status, 4));
    }

    private static FileId? Known(FileId id) => id.Index == 0 ? null : id;

    private static DateTime Time(long seconds, long nanoseconds)
    {
        const int NanosecondsPerTick = 100;

        // A file's date can lie beyond the years that .NET counts.
        seconds = Math.Max(seconds, DateTimeOffset.MinValue.ToUnixTimeSeconds());
        seconds = Math.Min(seconds, DateTimeOffset.MaxValue.ToUnixTimeSeconds());
        return DateTimeOffset.FromUnixTimeSeconds(seconds).UtcDateTime.AddTicks(nanoseconds / NanosecondsPerTick);
    }
}
