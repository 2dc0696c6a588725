using System.Text;

namespace TvDenoise.Machine;

/// <summary>A file's extended attributes on Linux, which also hold its ACLs. Elsewhere a file has none.</summary>
internal static class ExtendedAttributes
{
    public const string PosixAcl = "system.posix_acl_access";

    /// <summary>The ACL on an NFS 4 mount, which a later change of mode would rewrite.</summary>
    public const string NfsAcl = "system.nfs4_acl";

    /// <summary>Users' own notes, SELinux's label and Samba's Windows ACL. Not hashes of the old content.</summary>
    public static IEnumerable<string> WorthKeeping(string path)
    {
        byte[] names = Fetch((buffer, size) => Libc.Linux.listxattr(path, buffer, size)) ?? [];
        return Encoding.UTF8.GetString(names).Split('\0').Where(name =>
            name.StartsWith("user.", StringComparison.Ordinal) || name is "security.selinux" or "security.NTACL");
    }

    public static byte[]? Read(string path, string name) =>
        Fetch((buffer, size) => Libc.Linux.getxattr(path, name, buffer, size));

    public static bool TryWrite(int file, string name, byte[] value) =>
        Libc.Linux.fsetxattr(file, name, value, value.Length, 0) == 0;

    /// <returns>False when the other file has the attribute and this one cannot take it.</returns>
    public static bool TryCopy(string from, int file, string name) =>
        Read(from, name) is not { } value || TryWrite(file, name, value);

    public static void Remove(int file, string name)
    {
        if (Files.OnLinux)
            _ = Libc.Linux.fremovexattr(file, name);
    }

    private static byte[]? Fetch(Func<byte[]?, nint, nint> call)
    {
        nint size = Files.OnLinux ? call(null, 0) : -1;
        if (size < 0)
            return null;
        byte[] bytes = new byte[size];
        return call(bytes, size) == size ? bytes : null;
    }
}
