using System.Runtime.InteropServices;
using Microsoft.Win32.SafeHandles;

namespace TvDenoise.Machine;

/// <summary>Reads and sets the parts of a file's security descriptor, as text in Windows' own language, SDDL.</summary>
internal static class WindowsSecurity
{
    private const int SddlRevision = 1;
    private const string OwnerPrefix = "O:";

    // Privileges belong to the process, so one thread must not turn off what another has just turned on.
    private static readonly object PrivilegeLock = new();

    public static Dacl? DaclOf(string path) => Read(path, Win32.Parts.Dacl) is { } sddl ? new Dacl(sddl) : null;

    public static string? OwnerOf(string path) => Read(path, Win32.Parts.Owner)?.Substring(OwnerPrefix.Length);

    public static string? OwnerOf(SafeFileHandle file) => Read(file, Win32.Parts.Owner)?.Substring(OwnerPrefix.Length);

    /// <returns>Null when it may not be read, or the file system keeps none.</returns>
    public static string? Read(string path, Win32.Parts part)
    {
        using SafeFileHandle file = WindowsFiles.Open(path, Win32.ReadControl);
        return file.IsInvalid ? null : Read(file, part);
    }

    /// <inheritdoc cref="Read(string, Win32.Parts)"/>
    public static string? Read(SafeFileHandle file, Win32.Parts part)
    {
        Win32.GetKernelObjectSecurity(file, part, null, 0, out int size);
        byte[] descriptor = new byte[size];
        if (size == 0 || !Win32.GetKernelObjectSecurity(file, part, descriptor, size, out _))
            return null;
        if (!Win32.DescriptorToText(descriptor, SddlRevision, part, out IntPtr text, IntPtr.Zero))
            return null;
        string? sddl = Marshal.PtrToStringUni(text);
        Win32.LocalFree(text);
        return string.IsNullOrEmpty(sddl) ? null : sddl;
    }

    public static bool TrySet(SafeFileHandle file, Win32.Parts part, string sddl)
    {
        if (!Win32.TextToDescriptor(sddl, SddlRevision, out IntPtr descriptor, IntPtr.Zero))
            return false;
        bool isSet = Win32.SetKernelObjectSecurity(file, part, descriptor);
        Win32.LocalFree(descriptor);
        return isSet;
    }

    /// <summary>Giving a file to someone else takes a privilege that administrators hold, but must turn on.</summary>
    public static bool TrySetOwner(SafeFileHandle file, string sddl)
    {
        const uint QueryAndAdjust = 0x28;
        const uint Enabled = 2;
        if (TrySet(file, Win32.Parts.Owner, sddl))
            return true;
        if (!Win32.LookupPrivilegeValue(null, "SeRestorePrivilege", out long restore))
            return false;
        if (!Win32.OpenProcessToken(Win32.GetCurrentProcess(), QueryAndAdjust, out SafeWaitHandle token))
            return false;
        using (token)
        {
            lock (PrivilegeLock)
            {
                Win32.Privileges before = Adjust(token, new Win32.Privileges(1, restore, Enabled));
                bool isSet = TrySet(file, Win32.Parts.Owner, sddl);
                Adjust(token, before);
                return isSet;
            }
        }
    }

    /// <returns>What undoes the change.</returns>
    private static Win32.Privileges Adjust(SafeWaitHandle token, Win32.Privileges wanted)
    {
        int size = Marshal.SizeOf<Win32.Privileges>();
        Win32.AdjustTokenPrivileges(token, disableAll: false, wanted, size, out Win32.Privileges before, out _);
        return before;
    }
}
