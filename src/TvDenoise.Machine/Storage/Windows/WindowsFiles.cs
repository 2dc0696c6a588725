using Microsoft.Win32.SafeHandles;

namespace TvDenoise.Machine;

/// <summary>Asks Windows about a file, through a handle that can neither read it nor stand in anyone's way.</summary>
internal static class WindowsFiles
{
    private const string LongPrefix = @"\\?\";
    private const string LongSharePrefix = @"\\?\UNC\";
    private const string DevicePrefix = @"\\.\";
    private const string SharePrefix = @"\\";

    /// <summary>Opens a file or folder. The handle is invalid when that fails.</summary>
    public static SafeFileHandle Open(string path, uint access = 0, uint flags = 0) => Win32.CreateFile(
        Long(path),
        access,
        FileShare.ReadWrite | FileShare.Delete,
        IntPtr.Zero,
        FileMode.Open,
        flags | Win32.BackupSemantics,
        IntPtr.Zero);

    /// <summary>The spelling of a path that may pass 260 characters.</summary>
    public static string Long(string path) => HasPrefix(path) ? path : Prefixed(Path.GetFullPath(path));

    /// <summary>A folder's full path, spelt so that .NET Framework can reach names of some length in it.</summary>
    public static string WithRoom(string folder, int nameLength)
    {
        const int LongestPlainPath = 259;
        bool fits = folder.Length + 1 + nameLength <= LongestPlainPath;
        return fits || HasPrefix(folder) ? folder : Prefixed(folder);
    }

    public static FileState? StateOf(string path)
    {
        // BY_HANDLE_FILE_INFORMATION
        byte[] information = new byte[52];
        using SafeFileHandle file = Open(path);
        if (file.IsInvalid || !Win32.GetFileInformationByHandle(file, information))
            return null;
        long lastWrite = BitConverter.ToInt64(information, 20);
        uint volume = BitConverter.ToUInt32(information, 28);
        ulong length = HighThenLow(information, 32);
        ulong index = HighThenLow(information, 44);

        // A file's date can lie beyond the years that .NET counts.
        lastWrite = Math.Min(Math.Max(lastWrite, 0), DateTime.MaxValue.ToFileTimeUtc());
        return new FileState(IdOf(file, volume, index), (long)length, DateTime.FromFileTimeUtc(lastWrite));
    }

    /// <returns>Null when the path leads nowhere.</returns>
    public static string? RealPath(string path)
    {
        using SafeFileHandle file = Open(path);
        if (file.IsInvalid)
            return null;
        char[] buffer = new char[Win32.GetFinalPathNameByHandle(file, null, 0, 0) + 1];
        int length = Win32.GetFinalPathNameByHandle(file, buffer, buffer.Length, 0);
        if (length == 0 || length >= buffer.Length)
            return null;
        string real = new(buffer, 0, length);
        if (Starts(real, LongSharePrefix))
            return SwapPrefix(real, LongSharePrefix, SharePrefix);
        return real.Substring(LongPrefix.Length);
    }

    /// <summary>Whether a reparse point is a link. One that cannot be asked counts as one.</summary>
    public static bool IsLink(string path)
    {
        // FILE_ATTRIBUTE_TAG_INFO
        byte[] information = new byte[8];
        using SafeFileHandle file = Open(path, flags: Win32.OpenReparsePoint);
        bool answered = !file.IsInvalid
            && Win32.GetFileInformationByHandleEx(file, Win32.AttributeTagInfo, information, information.Length);
        return !answered || IsLinkTag(BitConverter.ToUInt32(information, 4));
    }

    /// <summary>OneDrive's and deduplication's reparse points hold their own content, and lack this bit.</summary>
    public static bool IsLinkTag(uint tag)
    {
        const uint NameSurrogate = 0x2000_0000;
        return tag == 0 || (tag & NameSurrogate) != 0;
    }

    /// <summary>Whether an error says that another program has the file open.</summary>
    public static bool IsHeld(IOException error)
    {
        const uint SharingViolation = 0x8007_0020;
        const uint LockViolation = 0x8007_0021;

        // ReplaceFile's three ways to say so, one for each of its steps.
        const uint CannotRemoveReplaced = 0x8007_0497;
        const uint CannotMoveReplacement = 0x8007_0498;
        const uint CannotMoveAfterBackup = 0x8007_0499;
        return (uint)error.HResult is SharingViolation or LockViolation
            or CannotRemoveReplaced or CannotMoveReplacement or CannotMoveAfterBackup;
    }

    private static FileId? IdOf(SafeFileHandle file, uint volume, ulong index)
    {
        // FILE_ID_INFO. On ReFS, only its 128 bits tell files apart.
        byte[] wide = new byte[24];
        FileId id = Win32.GetFileInformationByHandleEx(file, Win32.IdInfo, wide, wide.Length)
            ? new FileId(volume, BitConverter.ToUInt64(wide, 8), BitConverter.ToUInt64(wide, 16))
            : new FileId(volume, index);

        // WebDAV and some other shares give every file the same index.
        bool isUnnumbered = id is { Index: 0, IndexHigh: 0 } or { Index: ulong.MaxValue };
        return isUnnumbered ? null : id;
    }

    private static ulong HighThenLow(byte[] bytes, int offset) =>
        ((ulong)BitConverter.ToUInt32(bytes, offset) << 32) | BitConverter.ToUInt32(bytes, offset + 4);

    private static bool HasPrefix(string path) => Starts(path, LongPrefix) || Starts(path, DevicePrefix);

    private static string Prefixed(string fullPath) =>
        Starts(fullPath, SharePrefix) ? SwapPrefix(fullPath, SharePrefix, LongSharePrefix) : LongPrefix + fullPath;

    private static string SwapPrefix(string path, string old, string wanted) =>
        path.Remove(0, old.Length).Insert(0, wanted);

    private static bool Starts(string path, string prefix) => path.StartsWith(prefix, StringComparison.Ordinal);
}
