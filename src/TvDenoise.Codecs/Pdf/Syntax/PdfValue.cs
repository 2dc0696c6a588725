using System.Globalization;
using UglyToad.PdfPig.Tokens;

namespace TvDenoise.Codecs.Pdf;

/// <summary>A value in a PDF, with references followed. What is missing or of another kind gives null.</summary>
internal sealed class PdfValue
{
    private const int MostHops = 16;

    private readonly PdfObjects _objects;
    private readonly IToken? _written;

    public PdfValue(PdfObjects objects, IToken? token)
    {
        _objects = objects;
        _written = token;
        for (int hops = 0; token is IndirectReferenceToken reference; hops++)
        {
            Fail.Unless(hops < MostHops, PdfObjects.Loop);
            Object = objects.Find(reference.Data.ObjectNumber);
            token = Object?.Value;
        }

        Token = token is NullToken ? null : token;
    }

    public PdfValue(PdfObjects objects, PdfObject found)
        : this(objects, found.Value) => Object = found;

    public IToken? Token { get; }

    /// <summary>Null for a value that stands inside another.</summary>
    public PdfObject? Object { get; }

    public bool Exists => Token is not null;

    public bool IsStream => Object?.Data is not null;

    public bool IsArray => Token is ArrayToken;

    public bool IsDictionary => Token is DictionaryToken;

    public bool IsTrue => Token is BooleanToken { Data: true };

    public string? Name => (Token as NameToken)?.Data;

    public double? Real => Token is NumericToken number && double.IsFinite(number.Data) ? number.Data : null;

    public long? Number => Real is > long.MinValue and < long.MaxValue ? (long)Real : null;

    /// <summary>Those of an array. A lone value counts as an array of one, as it does for filters.</summary>
    public IReadOnlyList<PdfValue> Items => Token switch
    {
        null => [],
        ArrayToken array => [.. array.Data.Select(item => new PdfValue(_objects, item))],
        _ => [this],
    };

    /// <summary>The items that are numbers.</summary>
    public double[] Reals => [.. Items.Select(item => item.Real).OfType<double>()];

    public bool HasEntries => Token is DictionaryToken { Data.Count: > 0 };

    /// <summary>As PDF text. It serves for colour spaces, which hold no strings and only plain names.</summary>
    public string Text => TextOf(_written);

    public PdfValue this[string key] =>
        new(_objects, Token is DictionaryToken entries && entries.Data.TryGetValue(key, out var item) ? item : null);

    public PdfValue this[int index] =>
        new(_objects, Token is ArrayToken array && index < array.Length ? array[index] : null);

    /// <summary>A stream's data as it is stored.</summary>
    public byte[] Stored() => Object?.Data is { } data ? _objects.File.Read(data) : [];

    /// <summary>The bytes of a string, or a stream's data with its filters undone.</summary>
    public byte[] Unpack(long mostBytes) => Token switch
    {
        StringToken text => text.GetBytes(),
        HexToken text => text.Memory.ToArray(),
        _ => StreamFilter.ChainOf(this).Aggregate(Stored(), (data, filter) => filter.Undo(data, mostBytes)),
    };

    private static string TextOf(IToken? token) => token switch
    {
        IndirectReferenceToken { Data: var to } => FormattableString.Invariant($"{to.ObjectNumber} {to.Generation} R"),
        NameToken name => NameText(name.Data),
        NumericToken number => number.Data.ToString("0.##########", CultureInfo.InvariantCulture),
        ArrayToken array => $"[{string.Join(" ", array.Data.Select(TextOf))}]",
        DictionaryToken entries =>
            $"<<{string.Concat(entries.Data.Select(entry => $"{NameText(entry.Key)} {TextOf(entry.Value)}"))}>>",
        _ => "null",
    };

    private static string NameText(string name) => "/" + string.Concat(name.Where(char.IsLetterOrDigit));
}
