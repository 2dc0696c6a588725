using Microsoft.Win32.SafeHandles;

namespace TvDenoise.Machine;

/// <summary>A temporary file on Windows. Nobody else can open it, since it is shared with nobody.</summary>
/// <remarks>Its ACL is set only where it must differ from the folder's, as many shares do not let it be set.</remarks>
internal sealed class WindowsTemporaryFile(string target, string path) : TemporaryFile(target, path, Create(path))
{
    private const FileAttributes KeptAttributes = FileAttributes.ReadOnly | FileAttributes.Hidden;

    private Restriction? _restriction;

    public override void LimitAccessTo(string source) =>
        _restriction = Restriction.Of(source)?.And(_restriction) ?? _restriction;

    public override string? PrepareToReplace()
    {
        if (TargetIsLink || !IsOpen)
            return null;
        RequireRightToDelete();
        bool keptDacl = KeepDacl();
        _ = Keep(Win32.Parts.Group, group => WindowsSecurity.TrySet(Handle, Win32.Parts.Group, group));
        bool keptOwner = Keep(Win32.Parts.Owner, owner => WindowsSecurity.TrySetOwner(Handle, owner));
        if (!keptDacl)
            return "its permissions";
        return keptOwner ? null : "its owner";
    }

    public override void Replace(Action lastCheck)
    {
        if (TargetIsLink)
        {
            CloseAsNew();
            lastCheck();
            Files.Retry(ReplaceLink);
            return;
        }

        FileAttributes attributes = File.GetAttributes(Target);
        if (attributes.HasFlag(FileAttributes.ReadOnly))
            File.SetAttributes(Target, attributes & ~FileAttributes.ReadOnly);
        try
        {
            _ = PrepareToReplace();
            Close();

            // ReplaceFile carries over the creation time and the alternate streams, such as the mark of the web.
            string backup = TemporaryNames.BackupFor(Path);
            BackedUpReplace.Run(Target, backup, () =>
            {
                lastCheck();
                File.Replace(Path, Target, backup, ignoreMetadataErrors: true);
            });
        }
        finally
        {
            FileAttributes kept = attributes & KeptAttributes;
            if (kept != 0)
                Files.Tidy(() => File.SetAttributes(Target, File.GetAttributes(Target) | kept));
        }
    }

    public override bool TryMove()
    {
        CloseAsNew();
        return TryPlainMove();
    }

    private static FileStream Create(string path)
    {
        const uint Access = Win32.ReadAndWrite | Win32.WriteDacl | Win32.WriteOwner;
        SafeFileHandle file = Win32.CreateFile(
            WindowsFiles.Long(path), Access, FileShare.None, IntPtr.Zero, FileMode.CreateNew, 0, IntPtr.Zero);

        // A share that grants less than full control refuses the rights to set access.
        return file.IsInvalid
            ? FilePolyfills.CreatePrivate(path, BufferSize)
            : new FileStream(file, FileAccess.ReadWrite, BufferSize);
    }

    private void CloseAsNew()
    {
        if (IsOpen && _restriction is not null && !TryRestrict(_restriction))
        {
            throw new IOException(
                "Its source is closed to some users, and this account may not set permissions there to close it too.");
        }

        Close();
    }

    private bool TryRestrict(Restriction restriction)
    {
        // On FAT there is no list to set.
        if (WindowsSecurity.Read(Handle, Win32.Parts.Dacl) is not { } own)
            return true;
        return WindowsSecurity.OwnerOf(Handle) is { } creator && TrySet(new Dacl(own).Under(restriction, creator));
    }

    /// <summary>With the list of a target that we may not delete, this file could not be deleted either.</summary>
    private void RequireRightToDelete() => Files.Retry(() =>
    {
        // A read-only target is asked when that mark has been lifted.
        if (File.GetAttributes(Target).HasFlag(FileAttributes.ReadOnly))
            return;
        using SafeFileHandle old = WindowsFiles.Open(Target, Win32.Delete);
        if (old.IsInvalid)
            throw Win32.Failure();
    });

    private bool KeepDacl()
    {
        if (Keep(Win32.Parts.Dacl, sddl => TrySet(new Dacl(sddl))))
            return true;
        if (Restriction.Of(Target) is not null)
            throw new IOException("The file there has permissions of its own, and this account may not set them.");
        return false;
    }

    /// <returns>Whether a part of the target's descriptor is ours now.</returns>
    private bool Keep(Win32.Parts part, Func<string, bool> trySet)
    {
        string? old = WindowsSecurity.Read(Target, part);
        return old is null || old == WindowsSecurity.Read(Handle, part) || trySet(old);
    }

    private bool TrySet(Dacl dacl) => WindowsSecurity.TrySet(Handle, Win32.Parts.Dacl, dacl.ForSetting);

    private void ReplaceLink()
    {
        if (!Win32.MoveFileEx(WindowsFiles.Long(Path), WindowsFiles.Long(Target), Win32.MoveReplacing))
            throw Win32.Failure();
    }
}
