namespace TvDenoise.Machine;

/// <summary>A temporary file on Linux or macOS. Its mode is 600 until the moment before it moves.</summary>
internal sealed class UnixTemporaryFile : TemporaryFile
{
    private const int OwnerOnly = 0b110_000_000;

    private readonly List<UnixAccess> _sources = [];

    public UnixTemporaryFile(string target, string path)
        : base(target, path, FilePolyfills.CreatePrivate(path, BufferSize))
    {
        // The portable build cannot ask for a mode when it creates a file.
        SetMode(OwnerOnly);
    }

    private int Descriptor => (int)Handle.DangerousGetHandle();

    // A link has no access of its own to keep.
    private UnixAccess? ReplacedAccess => TargetIsLink ? null : UnixAccess.Of(Target);

    public override void LimitAccessTo(string source)
    {
        if (UnixAccess.Of(source) is { } access)
            _sources.Add(access);
    }

    public override string? PrepareToReplace()
    {
        if (ReplacedAccess is not { } old)
            return null;
        UnixAccess kept = TakeOwnership(old);
        if (kept.Group != old.Group)
            return $"its group, {old.Group}";
        return kept.Owner != old.Owner ? $"its owner, user {old.Owner}" : null;
    }

    public override void Replace(Action lastCheck)
    {
        if (IsOpen)
        {
            if (ReplacedAccess is { } old)
                KeepAccess(old);
            else
                OpenUpAsNew();
            Close();
        }

        lastCheck();
        if (Libc.rename(Path, Target) != 0)
            throw Libc.Failure();
    }

    public override bool TryMove()
    {
        OpenUpAsNew();
        Close();

        // File.Move looks and then renames, so two runs could both win. It is left for file systems that offer no more.
        if (RenameUnlessTaken() == 0)
            return true;
        if (Libc.link(Path, Target) != 0)
            return TryPlainMove();
        File.Delete(Path);
        return true;
    }

    private int RenameUnlessTaken()
    {
        const int Here = Libc.Linux.WorkingDirectory;
        try
        {
            return Files.OnLinux ? Libc.Linux.renameat2(Here, Path, Here, Target, Libc.Linux.NoReplace) : -1;
        }
        catch (EntryPointNotFoundException)
        {
            // Alpine's C library lacks it.
            return -1;
        }
    }

    private void KeepAccess(UnixAccess old)
    {
        UnixAccess kept = TakeOwnership(old);
        foreach (string name in ExtendedAttributes.WorthKeeping(Target))
            _ = ExtendedAttributes.TryCopy(Target, Descriptor, name);
        Apply(kept.Group == old.Group ? kept : kept.NoMoreOpenThan(old));

        bool copiedOtherAcls = Files.OnLinux
            ? ExtendedAttributes.TryCopy(Target, Descriptor, ExtendedAttributes.NfsAcl)
            : Libc.Mac.copyfile(Target, Path, IntPtr.Zero, Libc.Mac.CopyAcl | Libc.Mac.CopyAttributes) == 0;
        if (!copiedOtherAcls)
            throw Libc.Failure();
    }

    /// <summary>Gives it what any new file in the folder gets, less what the sources withhold.</summary>
    private void OpenUpAsNew()
    {
        UnixAccess access = UsualAccess();

        // Those who shared a private source can then read its output, as far as we may give files away.
        if (_sources is [{ IsReadableByAll: false } source])
            access = TakeOwnership(access with { Owner = source.Owner, Group = source.Group });
        Apply(_sources.Aggregate(access, (narrowed, next) => narrowed.NoMoreOpenThan(next)));
    }

    /// <summary>An empty file shows what the umask, the folder's default ACL and the mount make of a new one.</summary>
    private UnixAccess UsualAccess()
    {
        string probe = TemporaryNames.Beside(Path);
        new FileStream(probe, FileMode.CreateNew).Dispose();
        UnixAccess? usual = UnixAccess.Of(probe);
        File.Delete(probe);
        return usual ?? throw Vanished();
    }

    /// <returns>The wanted access, with the owner and the group that the file could be given.</returns>
    private UnixAccess TakeOwnership(UnixAccess wanted)
    {
        // Only root may give a file away, but any member may give it to a group.
        if (Libc.fchown(Descriptor, wanted.Owner, wanted.Group) != 0)
            _ = Libc.fchown(Descriptor, Libc.Unchanged, wanted.Group);
        UnixStatus status = UnixStatus.Of(Path) ?? throw Vanished();
        return wanted with { Owner = status.Owner, Group = status.Group };
    }

    private void Apply(UnixAccess access)
    {
        // The folder's default ACL may have given it entries that the wanted access has not.
        if (!access.HasAcl)
            ExtendedAttributes.Remove(Descriptor, ExtendedAttributes.PosixAcl);
        else if (!ExtendedAttributes.TryWrite(Descriptor, ExtendedAttributes.PosixAcl, access.Encode()))
            throw Libc.Failure();
        SetMode(access.Mode);
    }

    // It fails only where the mount fixes every file's mode, as on FAT.
    private void SetMode(int mode) => _ = Libc.fchmod(Descriptor, mode);

    private static IOException Vanished() => new("Another program removed its temporary file.");
}
