using System.ComponentModel;
using System.Runtime.InteropServices;
using Microsoft.Win32.SafeHandles;

namespace TvDenoise.Machine;

/// <summary>The calls of Windows that .NET does not offer to both builds.</summary>
internal static class Win32
{
    public const uint ReadAndWrite = 0xC000_0000;
    public const uint Delete = 0x1_0000;
    public const uint ReadControl = 0x2_0000;
    public const uint WriteDacl = 0x4_0000;
    public const uint WriteOwner = 0x8_0000;

    /// <summary>Lets a folder be opened.</summary>
    public const uint BackupSemantics = 0x0200_0000;
    public const uint OpenReparsePoint = 0x0020_0000;

    public const int AttributeTagInfo = 9;
    public const int IdInfo = 18;

    public const uint MoveReplacing = 1;

    private const string Kernel = "kernel32";
    private const string Security = "advapi32";

    [Flags]
    public enum Parts
    {
        Owner = 1,
        Group = 2,
        Dacl = 4,
    }

    public static IOException Failure()
    {
        // Looking up the message overwrites the last error.
        int result = Marshal.GetHRForLastWin32Error();
        return new IOException(new Win32Exception().Message, result);
    }

    [DllImport(Kernel, CharSet = CharSet.Unicode, SetLastError = true)]
    public static extern SafeFileHandle CreateFile(
        string path, uint access, FileShare share, IntPtr security, FileMode mode, uint flags, IntPtr template);

    [DllImport(Kernel, CharSet = CharSet.Unicode, SetLastError = true)]
    public static extern bool MoveFileEx(string from, string to, uint flags);

    [DllImport(Kernel)]
    public static extern bool GetFileInformationByHandle(SafeFileHandle file, byte[] information);

    [DllImport(Kernel)]
    public static extern bool GetFileInformationByHandleEx(SafeFileHandle file, int kind, byte[] information, int size);

    [DllImport(Kernel, CharSet = CharSet.Unicode)]
    public static extern int GetFinalPathNameByHandle(SafeFileHandle file, [Out] char[]? path, int size, uint flags);

    [DllImport(Kernel)]
    public static extern IntPtr GetCurrentProcess();

    [DllImport(Kernel)]
    public static extern IntPtr LocalFree(IntPtr memory);

    [DllImport(Security)]
    public static extern bool GetKernelObjectSecurity(
        SafeFileHandle file, Parts parts, byte[]? descriptor, int size, out int needed);

    [DllImport(Security)]
    public static extern bool SetKernelObjectSecurity(SafeFileHandle file, Parts parts, IntPtr descriptor);

    [DllImport(Security, EntryPoint = "ConvertSecurityDescriptorToStringSecurityDescriptorW")]
    public static extern bool DescriptorToText(
        byte[] descriptor, int revision, Parts parts, out IntPtr text, IntPtr size);

    [DllImport(
        Security,
        EntryPoint = "ConvertStringSecurityDescriptorToSecurityDescriptorW",
        CharSet = CharSet.Unicode)]
    public static extern bool TextToDescriptor(string text, int revision, out IntPtr descriptor, IntPtr size);

    [DllImport(Security)]
    public static extern bool OpenProcessToken(IntPtr process, uint access, out SafeWaitHandle token);

    [DllImport(Security, CharSet = CharSet.Unicode)]
    public static extern bool LookupPrivilegeValue(string? system, string name, out long id);

    [DllImport(Security)]
    public static extern bool AdjustTokenPrivileges(
        SafeWaitHandle token, bool disableAll, in Privileges wanted, int size, out Privileges before, out int needed);

    /// <summary>TOKEN_PRIVILEGES, with room for one.</summary>
    [StructLayout(LayoutKind.Sequential, Pack = 4)]
    public readonly record struct Privileges(int Count, long Id, uint Attributes);
}
