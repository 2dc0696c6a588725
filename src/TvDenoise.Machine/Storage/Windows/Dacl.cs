using System.Text.RegularExpressions;

namespace TvDenoise.Machine;

/// <summary>A Windows file's list of who may do what, in SDDL: "D:", flags, and entries in brackets.</summary>
/// <remarks>An entry is "(type;flags;rights;;;trustee)", where the type A allows and D denies.</remarks>
internal sealed record Dacl(string Sddl)
{
    private const string Prefix = "D:";
    private const string Protected = "P";
    private const string ReadData = "0x1";

    // An entry's condition may hold brackets of its own.
    private static readonly Regex EntryPattern = new(@"\((?>[^()]|(?<open>\()|(?<-open>\)))*\)");

    // Everyone, Authenticated Users, Users and Domain Users.
    private static readonly string[] Public = ["WD", "AU", "BU", "DU"];

    /// <summary>The text to set. Without AR beside it, Windows drops AI, the mark of automatic inheritance.</summary>
    public string ForSetting =>
        Prefix + Flags.Replace("AI", "ARAI") + Sddl.Remove(0, Prefix.Length + Flags.Length);

    /// <summary>Whether the file itself keeps someone from reading it, whatever its folder does.</summary>
    public bool IsRestricted => IsClosedList || OwnDenials.Any();

    private string Flags => Sddl.Split('(')[0].Substring(Prefix.Length);

    private IEnumerable<Entry> Entries =>
        EntryPattern.Matches(Sddl).Cast<Match>().Select(match => new Entry(match.Value));

    private bool IsClosedList =>
        Entries.Any()
        && !Entries.Any(entry => entry.IsInherited)
        && !Entries.Any(entry => entry.Type == "A" && entry.CoversReading && Public.Contains(entry.Trustee));

    private IEnumerable<Entry> OwnDenials =>
        Entries.Where(entry => entry is { Type: "D", IsInherited: false, CoversReading: true });

    /// <summary>The list of a new file, with the restrictions of a source added.</summary>
    /// <param name="creator">Who writes the file, and must be able to rename and delete it.</param>
    public Dacl NoMoreOpenThan(Dacl source, string creator)
    {
        string[] denials = [.. OwnDenials.Concat(source.OwnDenials)
            .Select(entry => $"(D;;{ReadData};;;{entry.Trustee})")
            .Distinct()];
        IEnumerable<Entry> rest = Entries.Except(OwnDenials);
        if (!source.IsClosedList)
            return denials.Length == 0 ? this : Of(Flags, denials, rest);

        // Of two closed lists, only what stands in both is safe.
        IEnumerable<Entry> allowed = source.Entries.Where(entry => entry.Type == "A");
        if (Flags.Contains(Protected))
            allowed = allowed.Intersect(rest);
        return Of(Protected, denials, allowed.Union([new Entry($"(A;;FA;;;{creator})")]));
    }

    private static Dacl Of(string flags, string[] denials, IEnumerable<Entry> rest) =>
        new(Prefix + flags + string.Concat(denials) + string.Concat(rest.Select(entry => entry.Text)));

    private sealed record Entry(string Text)
    {
        public string Type => Field(0);

        public bool IsInherited => Codes(Field(1)).Contains("ID");

        public string Trustee => Field(5);

        /// <summary>Rights are a number, whose lowest bit is for reading, or codes of two letters.</summary>
        public bool CoversReading => Field(2).StartsWith("0x", StringComparison.Ordinal)
            ? (Convert.ToUInt32(Field(2), 16) & 1) != 0
            : Codes(Field(2)).Any(code => code is "FA" or "FR" or "GA" or "GR" or "CC");

        private static IEnumerable<string> Codes(string text) =>
            Enumerable.Range(0, text.Length / 2).Select(index => text.Substring(2 * index, 2));

        private string Field(int index) => Text.Trim('(', ')').Split(';')[index];
    }
}
