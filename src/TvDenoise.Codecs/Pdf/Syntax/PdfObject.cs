using UglyToad.PdfPig.Tokens;

namespace TvDenoise.Codecs.Pdf;

/// <summary>An indirect object, and where its bytes lie in the file.</summary>
/// <param name="Value">For a stream, its dictionary.</param>
internal sealed record PdfObject(long Number, long Generation, IToken? Value)
{
    /// <summary>From its number to the end of its value. One inside an object stream has no place.</summary>
    public Extent Whole { get; init; }

    /// <summary>Of the value, without a stream's data.</summary>
    public Extent Text { get; init; }

    /// <summary>A stream's data, as it is stored.</summary>
    public Extent? Data { get; init; }

    /// <summary>False where no keyword ends the value, or a stream's end had to be searched for.</summary>
    public bool HasSureEnd { get; init; }

    public bool HasKey(string key) => Value is DictionaryToken entries && entries.Data.ContainsKey(key);

    public bool HasType(string type) =>
        Value is DictionaryToken entries && entries.TryGet(NameToken.Type, out NameToken name) && name.Data == type;
}

internal readonly record struct Extent(long Start, long End)
{
    public long Length => End - Start;
}
