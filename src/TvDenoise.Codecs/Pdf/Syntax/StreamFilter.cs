using TvDenoise.Codecs.Tiff;
using TvDenoise.Imaging;
using UglyToad.PdfPig.Filters;
using UglyToad.PdfPig.Tokens;

namespace TvDenoise.Codecs.Pdf;

/// <summary>One of a stream's filters. JPEG and fax are undone by <see cref="PictureReader"/>.</summary>
internal sealed record StreamFilter(string Name, PdfValue Parameters)
{
    public const string Flate = "FlateDecode";
    public const string Jpeg = "DCTDecode";
    public const string Fax = "CCITTFaxDecode";
    public const string Jbig2 = "JBIG2Decode";
    public const string Jpeg2000 = "JPXDecode";

    /// <summary>The most that any stream but a picture may unpack to.</summary>
    public const int MostUnpacked = 256 << 20;

    private const string Lzw = "LZWDecode";
    private const string RunLength = "RunLengthDecode";
    private const string Ascii85 = "ASCII85Decode";
    private const string AsciiHex = "ASCIIHexDecode";
    private const int LongestChain = 8;

    // At worst, 12 bits of LZW stand for 4,096 bytes, two bytes of a run for 128, and ASCII85's "z" for four.
    private const int LzwExpansion = 2731;
    private const int RunExpansion = 64;
    private const int Ascii85Expansion = 4;

    private bool ChangesEarly => Parameters["EarlyChange"].Number != 0;

    /// <summary>In the order in which they are undone.</summary>
    public static StreamFilter[] ChainOf(PdfValue stream)
    {
        IReadOnlyList<PdfValue> names = stream["Filter"].Items;
        Fail.Unless(names.Count <= LongestChain, $"a stream in it has {names.Count} filters");
        PdfValue parameters = stream["DecodeParms"];
        PdfValue ParametersOf(int index) => parameters.IsArray ? parameters[index] : parameters;
        return [.. names.Select((name, index) => new StreamFilter(InFull(name.Name), ParametersOf(index)))];
    }

    public byte[] Undo(byte[] packed, long mostBytes)
    {
        byte[] plain = Name switch
        {
            _ when packed.Length == 0 => packed,
            Flate => Predictor.Of(Parameters).Undo(Inflate(packed, mostBytes)),
            Lzw => Predictor.Of(Parameters).Undo(ByPdfPig(new LzwFilter(), packed, LzwExpansion)),
            RunLength => ByPdfPig(new RunLengthFilter(), packed, RunExpansion),
            Ascii85 => ByPdfPig(new Ascii85Filter(), WithoutSpace(packed), Ascii85Expansion),
            AsciiHex => ByPdfPig(new AsciiHexDecodeFilter(), packed, mostExpansion: 1),
            _ => throw Fail.Unsupported($"The filter {Name}"),
        };
        return plain.Length <= mostBytes ? plain : throw TooMuch(mostBytes);
    }

    /// <summary>Where the length is known, LibTiff can stop at it, and so takes data of any size.</summary>
    public byte[] Undo(byte[] packed, long length, long mostBytes)
    {
        if (Name == RunLength)
            return ByLibTiff(Compression.PackBits, packed, length, RunExpansion);
        if (Name != Lzw || !ChangesEarly)
            return Undo(packed, mostBytes);
        var predictor = Predictor.Of(Parameters);
        return predictor.Undo(ByLibTiff(Compression.Lzw, packed, predictor.StoredLength(length), LzwExpansion));
    }

    /// <summary>The short names are meant for inline pictures, but viewers take them anywhere.</summary>
    private static string InFull(string? name) => name switch
    {
        "Fl" => Flate,
        "DCT" => Jpeg,
        "CCF" => Fax,
        "LZW" => Lzw,
        "RL" => RunLength,
        "A85" => Ascii85,
        "AHx" => AsciiHex,
        _ => name ?? "without a name",
    };

    private static byte[] Inflate(byte[] packed, long mostBytes)
    {
        using var inflater = new Inflater(new MemoryStream(packed));
        using var plain = new MemoryStream();
        return inflater.TryCopyTo(plain, mostBytes) ? plain.ToArray() : throw TooMuch(mostBytes);
    }

    private static byte[] ByLibTiff(Compression compression, byte[] packed, long length, long mostExpansion)
    {
        Fail.Unless(length <= mostExpansion * packed.Length, Fail.EndsEarly);
        var plain = new byte[length];
        LibTiffStrip.Unpack(compression, packed, plain);
        return plain;
    }

    private static byte[] WithoutSpace(byte[] text) => Array.FindAll(text, value => !PdfLexer.IsSpace(value));

    private static TvException TooMuch(long mostBytes) => new(
        TvErrorId.ImageTooLarge,
        FormattableString.Invariant($"A stream in it unpacks past its limit of {mostBytes:N0} bytes."));

    /// <summary>Its filters cannot be stopped, so they get only what is safe at their worst.</summary>
    private byte[] ByPdfPig(IFilter filter, byte[] packed, long mostExpansion)
    {
        if (packed.Length * mostExpansion > MostUnpacked)
            throw Fail.Unsupported($"So long a stream with the filter {Name}");

        var parameters = DictionaryToken.Empty.With(NameToken.EarlyChange, new NumericToken(ChangesEarly ? 1 : 0));
        DictionaryToken stream = DictionaryToken.Empty
            .With(NameToken.Filter, NameToken.Create(Name))
            .With(NameToken.DecodeParms, parameters);
        try
        {
            return filter.Decode(packed, stream, DefaultFilterProvider.Instance, filterIndex: 0).ToArray();
        }
        catch (Exception error) when (error
            is InvalidOperationException or ArgumentException or IndexOutOfRangeException or KeyNotFoundException)
        {
            throw Fail.Corrupt($"its data is invalid for the filter {Name}", error);
        }
    }
}
