namespace TvDenoise.Machine;

/// <summary>How a Windows file itself keeps people from reading it, beyond what its folder does.</summary>
/// <remarks>
/// Samba marks no entry as inherited. So a list without such marks is the file's own only where it is
/// narrower than its folder's.
/// </remarks>
/// <param name="Denied">The trustees who may not read it.</param>
/// <param name="OnlyAllowed">All that is allowed, if the file has a closed list of its own.</param>
internal sealed record Restriction(string[] Denied, AccessEntry[]? OnlyAllowed)
{
    // Everyone, Authenticated Users, Users and Domain Users.
    private static readonly string[] Public = ["WD", "AU", "BU", "DU"];

    // Creator Owner and Creator Group, in whose place each file names its own.
    private static readonly string[] StandIns = ["CO", "CG"];

    /// <returns>Null when it has none.</returns>
    public static Restriction? Of(string path)
    {
        if (WindowsSecurity.DaclOf(path) is not { } file)
            return null;
        string folder = Path.GetDirectoryName(Files.RealPath(path))!;
        return Of(file, WindowsSecurity.DaclOf(folder), WindowsSecurity.OwnerOf(folder));
    }

    /// <param name="folder">Null when it may not be read. The file's whole list then counts as its own.</param>
    /// <inheritdoc cref="Of(string)"/>
    public static Restriction? Of(Dacl file, Dacl? folder, string? folderOwner)
    {
        AccessEntry[] entries = file.Entries;
        AccessEntry[] around = folder?.Entries ?? [];
        bool marksInheritance = entries.Any(entry => entry.IsInherited);
        string[] denied = [.. Denials(entries.Where(entry => !entry.IsInherited))
            .Except(marksInheritance ? [] : Denials(around))];

        string[] readers = [.. entries.Where(entry => entry.AllowsReading).Select(entry => entry.Trustee)];
        bool isOpen = entries.Length == 0 || readers.Intersect(Public).Any();
        bool isNarrower = around.Length == 0 || ReadersWithin(around, folderOwner).Except(readers).Any();
        if (!marksInheritance && !isOpen && isNarrower)
            return new Restriction(denied, [.. entries.Where(entry => entry.Allows)]);
        return denied.Length > 0 ? new Restriction(denied, null) : null;
    }

    /// <summary>Of two closed lists, only what stands in both is safe.</summary>
    public Restriction And(Restriction? other)
    {
        AccessEntry[]? allowed = OnlyAllowed is null || other?.OnlyAllowed is null
            ? OnlyAllowed ?? other?.OnlyAllowed
            : [.. OnlyAllowed.Intersect(other.OnlyAllowed)];
        return new Restriction([.. Denied.Union(other?.Denied ?? [])], allowed);
    }

    private static IEnumerable<string> Denials(IEnumerable<AccessEntry> entries) =>
        entries.Where(entry => entry.DeniesReading).Select(entry => entry.Trustee);

    /// <summary>Those who can read an ordinary file of a folder.</summary>
    private static IEnumerable<string> ReadersWithin(AccessEntry[] folder, string? owner)
    {
        return folder.Where(entry => entry.AllowsReading && Counts(entry)).Select(entry => entry.Trustee);

        // An ordinary file has an owner of its own, and need not name the folder's.
        bool Counts(AccessEntry entry) => entry.IsOnlyHandedDown
            ? entry.IsForFiles && !StandIns.Contains(entry.Trustee) && !IsShutOut(entry.Trustee)
            : entry.IsForFiles || entry.Trustee != owner;

        // Samba hands reading down to Everyone, even in a folder where it gives Everyone no right at all.
        bool IsShutOut(string trustee) => folder.Any(entry => entry.Trustee == trustee && entry.AllowsNothing);
    }
}
