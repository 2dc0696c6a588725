using System.Buffers.Binary;

namespace TvDenoise.Machine;

/// <summary>Whom an entry of a POSIX ACL is for. The values are those that Linux stores.</summary>
internal enum AclTag
{
    Owner = 1,
    User = 2,
    OwningGroup = 4,
    Group = 8,
    Mask = 16,
    Others = 32,
}

/// <param name="Rights">Read, write and execute, as one octal digit of a mode.</param>
/// <param name="Id">The number of a named user or group.</param>
internal readonly record struct AclEntry(AclTag Tag, int Rights, uint Id = uint.MaxValue);

/// <summary>Who may do what with a file on Unix. A plain mode is an ACL of three entries.</summary>
internal sealed record UnixAccess(uint Owner, uint Group, IReadOnlyList<AclEntry> Entries)
{
    private const int Read = 4;
    private const int AllRights = 7;

    private const int AclVersion = 2;
    private const int HeaderSize = 4;
    private const int EntrySize = 8;

    /// <summary>Whether it says more than a mode can.</summary>
    public bool HasAcl => Entries.Any(entry => entry.Tag == AclTag.Mask);

    public int Mode
    {
        get
        {
            int group = RightsOf(HasAcl ? AclTag.Mask : AclTag.OwningGroup);
            return (RightsOf(AclTag.Owner) << 6) | (group << 3) | RightsOf(AclTag.Others);
        }
    }

    public bool IsReadableByAll => (LeastOf(Grants) & Read) != 0;

    /// <summary>What each user and group but the owner really gets, with the owning group under its number.</summary>
    private IEnumerable<AclEntry> Grants => Entries
        .Where(entry => entry.Tag is not (AclTag.Owner or AclTag.Mask))
        .Select(Effective);

    /// <returns>Null when the path leads to nothing that may be looked at.</returns>
    public static UnixAccess? Of(string path)
    {
        if (UnixStatus.Of(path) is not { } status)
            return null;
        byte[]? acl = ExtendedAttributes.Read(path, ExtendedAttributes.PosixAcl);
        return new UnixAccess(status.Owner, status.Group, acl is null ? EntriesOf(status.Mode) : Decode(acl));
    }

    public static AclEntry[] EntriesOf(int mode) =>
    [
        new(AclTag.Owner, (mode >> 6) & AllRights),
        new(AclTag.OwningGroup, (mode >> 3) & AllRights),
        new(AclTag.Others, mode & AllRights),
    ];

    /// <summary>This access, less what it would give to someone whom the model does not give it.</summary>
    public UnixAccess NoMoreOpenThan(UnixAccess model)
    {
        AclEntry[] entries = [.. Entries.Select(entry => entry with { Rights = entry.Rights & Limit(entry, model) })];

        // The mask shows as the group's digit of the mode, so it should promise no more than the entries do.
        int used = entries
            .Where(entry => entry.Tag is not (AclTag.Owner or AclTag.Mask))
            .Aggregate(0, (rights, entry) => rights | entry.Rights);
        AclEntry Narrowed(AclEntry entry) =>
            entry.Tag == AclTag.Mask ? entry with { Rights = entry.Rights & used } : entry;
        return this with { Entries = [.. entries.Select(Narrowed)] };
    }

    /// <summary>The entries as Linux stores them.</summary>
    public byte[] Encode()
    {
        byte[] acl = new byte[HeaderSize + (EntrySize * Entries.Count)];
        BinaryPrimitives.WriteInt32LittleEndian(acl, AclVersion);
        Span<byte> rest = acl.AsSpan(HeaderSize);
        foreach (AclEntry entry in Entries)
        {
            BinaryPrimitives.WriteUInt16LittleEndian(rest, (ushort)entry.Tag);
            BinaryPrimitives.WriteUInt16LittleEndian(rest.Slice(2), (ushort)entry.Rights);
            BinaryPrimitives.WriteUInt32LittleEndian(rest.Slice(4), entry.Id);
            rest = rest.Slice(EntrySize);
        }

        return acl;
    }

    private static AclEntry[] Decode(byte[] acl)
    {
        var entries = new AclEntry[(acl.Length - HeaderSize) / EntrySize];
        for (int index = 0; index < entries.Length; index++)
        {
            ReadOnlySpan<byte> entry = acl.AsSpan(HeaderSize + (EntrySize * index));
            entries[index] = new AclEntry(
                Tag: (AclTag)BinaryPrimitives.ReadUInt16LittleEndian(entry),
                Rights: BinaryPrimitives.ReadUInt16LittleEndian(entry.Slice(2)),
                Id: BinaryPrimitives.ReadUInt32LittleEndian(entry.Slice(4)));
        }

        return entries;
    }

    private static int LeastOf(IEnumerable<AclEntry> entries) =>
        entries.Aggregate(AllRights, (rights, entry) => rights & entry.Rights);

    private static bool AreForTheSame(AclEntry first, AclEntry second) =>
        first.Tag == second.Tag && first.Id == second.Id;

    /// <summary>The rights that the model surely gives to everyone who falls under one of our entries.</summary>
    private int Limit(AclEntry entry, UnixAccess model)
    {
        if (entry.Tag == AclTag.Mask)
            return AllRights;
        if (entry.Tag == AclTag.Owner || (entry.Tag == AclTag.User && entry.Id == model.Owner))
            return model.RightsOf(AclTag.Owner) | Read;

        AclEntry grant = Effective(entry);
        AclEntry[] counterparts = [.. model.Grants.Where(theirs => AreForTheSame(theirs, grant))];
        if (counterparts.Length == 0)
            return LeastOf(model.Grants);

        // A user whom only the model names falls under our groups or our others,
        // and such a group under our others. The tags are numbered in that order.
        IEnumerable<AclEntry> fallingThrough = model.Grants
            .Where(theirs => theirs.Tag < grant.Tag)
            .Where(theirs => !Grants.Any(ours => AreForTheSame(ours, theirs)));
        return LeastOf(counterparts.Concat(fallingThrough));
    }

    private AclEntry Effective(AclEntry entry)
    {
        if (entry.Tag == AclTag.OwningGroup)
            entry = entry with { Tag = AclTag.Group, Id = Group };
        bool isMasked = HasAcl && entry.Tag != AclTag.Others;
        return isMasked ? entry with { Rights = entry.Rights & RightsOf(AclTag.Mask) } : entry;
    }

    private int RightsOf(AclTag tag) => Entries.First(entry => entry.Tag == tag).Rights;
}
