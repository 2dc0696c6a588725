using System.Text.RegularExpressions;

namespace TvDenoise.Machine;

/// <summary>A Windows file's list of who may do what, in SDDL: "D:", flags, and entries in brackets.</summary>
internal sealed record Dacl(string Sddl)
{
    private const string Prefix = "D:";
    private const string Protected = "P";

    // An entry's condition may hold brackets of its own.
    private static readonly Regex EntryPattern = new(@"\((?>[^()]|(?<open>\()|(?<-open>\)))*\)");

    /// <summary>The text to set. Without AR beside it, Windows drops AI, the mark of automatic inheritance.</summary>
    public string ForSetting =>
        Prefix + Flags.Replace("AI", "ARAI") + Sddl.Remove(0, Prefix.Length + Flags.Length);

    public AccessEntry[] Entries =>
        [.. EntryPattern.Matches(Sddl).Cast<Match>().Select(match => new AccessEntry(match.Value))];

    private string Flags => Sddl.Split('(')[0].Substring(Prefix.Length);

    /// <summary>The list of a new file, under the restriction of its source.</summary>
    /// <param name="creator">Who writes the file, and must be able to rename and delete it.</param>
    public Dacl Under(Restriction restriction, string creator)
    {
        IEnumerable<AccessEntry> denials = restriction.Denied.Select(AccessEntry.NoReading);
        return restriction.OnlyAllowed is { } allowed
            ? Of(Protected, denials.Concat(allowed.Union([AccessEntry.FullControl(creator)])))
            : Of(Flags, denials.Concat(Entries));
    }

    private static Dacl Of(string flags, IEnumerable<AccessEntry> entries) =>
        new(Prefix + flags + string.Concat(entries.Select(entry => entry.Text)));
}
