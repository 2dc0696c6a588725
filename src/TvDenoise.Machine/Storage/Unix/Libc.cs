using System.ComponentModel;
using System.Diagnostics.CodeAnalysis;
using System.Runtime.InteropServices;

namespace TvDenoise.Machine;

/// <summary>The C library's calls that .NET does not offer. Each returns -1 when it fails.</summary>
[SuppressMessage("Globalization", "CA2101", Justification = "On Unix, strings are passed as UTF-8.")]
internal static class Libc
{
    /// <summary>For <see cref="fchown"/>: leaves the owner or the group as it is.</summary>
    public const uint Unchanged = uint.MaxValue;

    private const string Library = "libc";

    public static IOException Failure() => new(new Win32Exception(Marshal.GetLastWin32Error()).Message);

    /// <returns>Null when the path leads nowhere.</returns>
    public static string? RealPath(string path)
    {
        IntPtr resolved = realpath(path, IntPtr.Zero);
        string? real = Marshal.PtrToStringAnsi(resolved);
        free(resolved);
        return real;
    }

    [DllImport(Library, SetLastError = true)]
    public static extern int fchown(int file, uint owner, uint group);

    [DllImport(Library, SetLastError = true)]
    public static extern int fchmod(int file, int mode);

    [DllImport(Library, SetLastError = true)]
    public static extern int link(string existing, string added);

    [DllImport(Library, SetLastError = true)]
    public static extern int rename(string from, string to);

    [DllImport(Library)]
    private static extern IntPtr realpath(string path, IntPtr buffer);

    [DllImport(Library)]
    private static extern void free(IntPtr memory);

    public static class Linux
    {
        public const int WorkingDirectory = -100;
        public const uint NoReplace = 1;

        [DllImport(Library)]
        public static extern int statx(int folder, string path, int flags, uint wanted, byte[] status);

        [DllImport(Library, SetLastError = true)]
        public static extern int renameat2(int fromFolder, string from, int toFolder, string to, uint flags);

        [DllImport(Library)]
        public static extern nint listxattr(string path, byte[]? names, nint size);

        [DllImport(Library)]
        public static extern nint getxattr(string path, string name, byte[]? value, nint size);

        [DllImport(Library, SetLastError = true)]
        public static extern int fsetxattr(int file, string name, byte[] value, nint size, int flags);

        [DllImport(Library)]
        public static extern int fremovexattr(int file, string name);
    }

    public static class Mac
    {
        public const uint CopyAcl = 1;
        public const uint CopyAttributes = 4;

        [DllImport(Library)]
        public static extern int stat(string path, byte[] status);

        /// <summary>On Intel processors, plain stat fills an older structure.</summary>
        [DllImport(Library, EntryPoint = "stat$INODE64")]
        public static extern int stat64(string path, byte[] status);

        [DllImport(Library, SetLastError = true)]
        public static extern int copyfile(string from, string to, IntPtr state, uint flags);
    }
}
