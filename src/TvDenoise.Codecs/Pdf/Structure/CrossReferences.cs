using UglyToad.PdfPig.Tokens;

namespace TvDenoise.Codecs.Pdf;

/// <summary>By the numbers that a cross-reference stream gives them.</summary>
internal enum EntryKind
{
    Free = 0,
    InFile = 1,
    InStream = 2,
}

/// <param name="Place">The offset in the file, or the number of the object stream.</param>
/// <param name="Detail">The generation, or the index in the object stream.</param>
internal readonly record struct XrefEntry(EntryKind Kind, long Place, long Detail)
{
    public static XrefEntry Free => new(EntryKind.Free, 0, ushort.MaxValue);
}

/// <param name="Text">Where the dictionary stands in the file.</param>
internal sealed record Trailer(DictionaryToken Entries, Extent Text)
{
    public bool Has(string key) => Entries.Data.TryGetValue(key, out IToken? value) && value is not NullToken;

    public long? Number(string key) =>
        Entries.TryGet(NameToken.Create(key), out NumericToken number) ? number.Long : null;
}

/// <summary>Where the newest version of each object is.</summary>
internal sealed class CrossReferences
{
    public Dictionary<long, XrefEntry> Entries { get; } = [];

    /// <summary>The newest that names a catalogue.</summary>
    public Trailer? Trailer { get; set; }

    /// <summary>Where the tables and streams start. No object runs past one.</summary>
    public HashSet<long> Sections { get; } = [];

    /// <summary>Nothing may be unpacked before this, since it would be taken for damage.</summary>
    public void RefuseIfEncrypted()
    {
        if (Trailer?.Has("Encrypt") == true)
            throw PdfFile.Refusal("It is encrypted. Save a copy without its password or restrictions, and use that.");
    }
}
