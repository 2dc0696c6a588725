namespace TvDenoise.Machine;

/// <summary>One entry of a <see cref="Dacl"/>: "(type;flags;rights;;;trustee)".</summary>
internal sealed record AccessEntry(string Text)
{
    public bool Allows => Field(0) == "A";

    public bool AllowsReading => Allows && CoversReading;

    public bool AllowsNothing => Allows && Field(2) is "" or "0x0";

    public bool DeniesReading => Field(0) == "D" && CoversReading;

    public bool IsInherited => HasFlag("ID");

    /// <summary>Whether a folder hands it down to its files.</summary>
    public bool IsForFiles => HasFlag("OI");

    /// <summary>Whether it says nothing of the folder itself.</summary>
    public bool IsOnlyHandedDown => HasFlag("IO");

    public string Trustee => Field(5);

    /// <summary>Rights are a number, whose lowest bit is for reading, or codes of two letters.</summary>
    private bool CoversReading => Field(2).StartsWith("0x", StringComparison.Ordinal)
        ? (Convert.ToUInt32(Field(2), 16) & 1) != 0
        : Codes(Field(2)).Any(code => code is "FA" or "FR" or "GA" or "GR" or "CC");

    public static AccessEntry FullControl(string trustee) => new($"(A;;FA;;;{trustee})");

    public static AccessEntry NoReading(string trustee) => new($"(D;;0x1;;;{trustee})");

    private static IEnumerable<string> Codes(string text) =>
        Enumerable.Range(0, text.Length / 2).Select(index => text.Substring(2 * index, 2));

    private bool HasFlag(string flag) => Codes(Field(1)).Contains(flag);

    private string Field(int index) => Text.Trim('(', ')').Split(';')[index];
}
