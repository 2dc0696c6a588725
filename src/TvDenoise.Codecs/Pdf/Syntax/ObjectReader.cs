using UglyToad.PdfPig.Tokens;

namespace TvDenoise.Codecs.Pdf;

/// <summary>Reads the indirect object at a place in a file, without its stream's data.</summary>
/// <param name="numberOf">Resolves a stream's length, which may be another object.</param>
internal sealed class ObjectReader(FileBytes file, Func<IToken?, long?> numberOf)
{
    private const string StartWord = "obj";
    private const string StreamWord = "stream";

    /// <summary>Writers put a line's end before and after a stream's data, and some add spaces.</summary>
    private const int MostSpace = 32;

    private static ReadOnlySpan<byte> StreamEndWord => "endstream"u8;

    /// <param name="room">From the object's start to a place that it cannot pass.</param>
    /// <returns>Null if no object starts there.</returns>
    public PdfObject? Read(Extent room)
    {
        var (found, following) = PdfLexer.Parse(file, room.Start, room.End, lexer => ReadText(lexer, room.Start));
        if (found is { Value: DictionaryToken dictionary } && PdfLexer.Is(following, StreamWord))
            return WithData(found, dictionary, room.End);
        return found;
    }

    private static (PdfObject? Found, IToken? Following) ReadText(PdfLexer lexer, long origin)
    {
        if (lexer.NextNumber() is not (>= 0 and < int.MaxValue and var number))
            return default;
        long start = lexer.TokenStart;
        if (lexer.NextNumber() is not (>= 0 and <= ushort.MaxValue and var generation))
            return default;
        if (!PdfLexer.Is(lexer.Next(), StartWord))
            return default;

        long valueStart = lexer.TokenStart + StartWord.Length;
        lexer.Seek(valueStart);
        IToken? value = lexer.NextValue();
        bool isEmpty = PdfLexer.Is(value, "endobj");
        IToken? following = isEmpty ? value : lexer.Next();
        var found = new PdfObject(number, generation, isEmpty ? null : value)
        {
            Whole = new Extent(origin + start, origin + lexer.TokenStart),
            Text = new Extent(origin + valueStart, origin + lexer.TokenStart),
            HasSureEnd = PdfLexer.Is(following, "endobj"),
        };
        return (found, following);
    }

    private PdfObject WithData(PdfObject found, DictionaryToken dictionary, long limit)
    {
        long start = AfterLine(found.Text.End + StreamWord.Length, limit);
        long? length = numberOf(dictionary.Data.TryGetValue("Length", out IToken? stated) ? stated : null);
        if (length >= 0 && length <= limit - start && EndWordAt(start + length.Value, limit) is { } word)
            return With(start + length.Value, word, isSure: true);

        long firstWord = file.IndexOf(StreamEndWord, new Extent(start, limit))
            ?? throw Fail.Corrupt("a stream in it has no end");
        return With(BeforeLineEnd(start, firstWord), firstWord, isSure: false);

        PdfObject With(long dataEnd, long endWord, bool isSure) => found with
        {
            Whole = found.Whole with { End = endWord + StreamEndWord.Length },
            Data = new Extent(start, dataEnd),
            HasSureEnd = isSure,
        };
    }

    private long AfterLine(long at, long limit)
    {
        byte[] next = file.Read(at, Math.Min(MostSpace, limit - at));
        int spaces = next.TakeWhile(value => value == ' ').Count();
        if (next.Has("\r\n"u8, spaces))
            return at + spaces + 2;
        bool endsLine = next.Has("\n"u8, spaces) || next.Has("\r"u8, spaces);
        return endsLine ? at + spaces + 1 : at;
    }

    private long BeforeLineEnd(long start, long end)
    {
        foreach (byte lineEnd in "\n\r"u8)
        {
            if (end > start && file.Read(end - 1, 1)[0] == lineEnd)
                end--;
        }

        return end;
    }

    private long? EndWordAt(long at, long limit)
    {
        byte[] next = file.Read(at, Math.Min(MostSpace + StreamEndWord.Length, limit - at));
        int spaces = next.TakeWhile(PdfLexer.IsSpace).Count();
        return next.Has(StreamEndWord, spaces) ? at + spaces : null;
    }
}
