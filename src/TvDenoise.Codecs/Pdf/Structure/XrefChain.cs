using UglyToad.PdfPig.Tokens;

namespace TvDenoise.Codecs.Pdf;

/// <summary>Follows a file's cross-reference tables and streams, from the newest to the oldest.</summary>
/// <remarks>
/// PdfPig's own reading of them brings deleted objects back, has no limits, and overflows the stack where two
/// streams give each other as their length.
/// </remarks>
/// <param name="origin">Where the header stands, since offsets count from there.</param>
internal sealed class XrefChain(FileBytes file, long origin)
{
    private const string TableWord = "xref";
    private const string TrailerWord = "trailer";
    private const int WidestField = sizeof(long);

    private readonly CrossReferences _found = new();

    /// <summary>A cross-reference stream may refer to no other object.</summary>
    private readonly PdfObjects _noObjects = new(file, new CrossReferences());

    /// <returns>Null if a section is not where it is said to be.</returns>
    public CrossReferences? Read(long newest)
    {
        for (long? offset = newest; offset is not null;)
        {
            Fail.Unless(offset < file.Length - origin || _found.Sections.Count == 0, PdfFile.CutShort);
            Fail.Unless(!_found.Sections.Contains(origin + offset.Value), "its cross-references form a loop");
            if (ReadSection(offset.Value) is not var (entries, trailer))
                return null;

            // In a hybrid file, the table marks as free what only its stream has.
            Keep(entries.Where(entry => entry.Value.Kind != EntryKind.Free));
            if (trailer.Number("XRefStm") is { } hidden && !_found.Sections.Contains(origin + hidden))
                Keep(ReadSection(hidden)?.Entries ?? []);
            Keep(entries);

            _found.Trailer ??= trailer.Has("Root") ? trailer : null;
            offset = trailer.Number("Prev") is > 0 and var previous ? previous : null;
        }

        return _found.Trailer is null ? null : _found;
    }

    /// <summary>Reads the dictionary that follows the keyword.</summary>
    public static Trailer? ReadTrailer(FileBytes file, long keyword)
    {
        long start = keyword + TrailerWord.Length;
        return PdfLexer.Parse(file, start, file.Length, lexer =>
        {
            if (lexer.Next() is not DictionaryToken entries)
                return null;
            lexer.Next();
            return new Trailer(entries, new Extent(start, start + lexer.TokenStart));
        });
    }

    private void Keep(IEnumerable<KeyValuePair<long, XrefEntry>> entries)
    {
        foreach (var entry in entries.Where(entry => !_found.Entries.ContainsKey(entry.Key)))
            _found.Entries.Add(entry.Key, entry.Value);
    }

    private Section? ReadSection(long offset)
    {
        if (offset < 0 || offset >= file.Length - origin)
            return null;
        long start = origin + offset;
        Section? table = PdfLexer.Parse(file, start, file.Length, lexer => ReadTable(lexer, start));
        Section? section = table ?? ReadStream(start);
        if (section is not null)
            _found.Sections.Add(start);
        return section;
    }

    private Section? ReadTable(PdfLexer lexer, long start)
    {
        if (!PdfLexer.Is(lexer.Next(), TableWord))
            return null;
        lexer.Seek(lexer.TokenStart + TableWord.Length);

        var entries = new Dictionary<long, XrefEntry>();
        IToken? token;
        while ((token = lexer.Next()) is NumericToken first)
        {
            if (lexer.NextNumber() is not { } count || !TryReadRows(lexer, first.Long, count, entries))
                return null;
        }

        Trailer? trailer = PdfLexer.Is(token, TrailerWord) ? ReadTrailer(file, start + lexer.TokenStart) : null;
        return trailer is null ? null : new Section(entries, trailer);
    }

    private bool TryReadRows(PdfLexer lexer, long first, long count, Dictionary<long, XrefEntry> entries)
    {
        for (long row = 0; row < count; row++)
        {
            if (lexer.NextNumber() is not { } offset || lexer.NextNumber() is not { } generation)
                return false;
            IToken? mark = lexer.Next();
            bool isFree = PdfLexer.Is(mark, "f");

            // Some scanners number the rows from 1, though the first is that of object 0.
            if (first == 1 && row == 0 && isFree && generation == ushort.MaxValue && _found.Sections.Count == 0)
                first = 0;
            if (first + row is < 0 or > int.MaxValue || !(isFree || PdfLexer.Is(mark, "n")))
                return false;
            entries[first + row] = EntryOf(isFree ? EntryKind.Free : EntryKind.InFile, offset, generation);
        }

        return true;
    }

    private Section? ReadStream(long start)
    {
        if (_noObjects.ReadAt(new Extent(start, file.Length)) is not { } found || !found.HasType("XRef"))
            return null;
        var stream = new PdfValue(_noObjects, found);
        int[] widths = Array.ConvertAll(stream["W"].Reals, width => (int)width);
        bool fitNumbers = Array.TrueForAll(widths, width => width is >= 0 and <= WidestField);
        if (!fitNumbers || widths is not [var kindWidth, > 0 and var placeWidth, var detailWidth])
            return null;

        byte[] rows = _noObjects.Unpack(stream);
        int rowLength = widths.Sum();
        var entries = new Dictionary<long, XrefEntry>();
        int at = 0;
        foreach (long number in NumbersOf(stream).Take(rows.Length / rowLength))
        {
            long kind = kindWidth == 0 ? (long)EntryKind.InFile : rows.Number(at, kindWidth, bigEndian: true);
            long place = rows.Number(at + kindWidth, placeWidth, bigEndian: true);
            long detail = rows.Number(at + kindWidth + placeWidth, detailWidth, bigEndian: true);
            entries[number] = EntryOf((EntryKind)kind, place, detail);
            at += rowLength;
        }

        return new Section(entries, new Trailer((DictionaryToken)found.Value!, found.Text));
    }

    /// <summary>With no index, the rows count from 0 for as long as there are any: Size is often too small.</summary>
    private IEnumerable<long> NumbersOf(PdfValue stream)
    {
        double[] ranges = stream["Index"].Exists ? stream["Index"].Reals : [0, int.MaxValue];
        long count = 0;
        for (int at = 0; at + 1 < ranges.Length; at += 2)
        {
            for (double number = ranges[at]; number < ranges[at] + ranges[at + 1]; number++)
            {
                bool isPossible = number is >= 0 and <= int.MaxValue && ++count <= file.Length;
                Fail.Unless(isPossible, "it lists more objects than it can hold");
                yield return (long)number;
            }
        }
    }

    private XrefEntry EntryOf(EntryKind kind, long place, long detail) => kind switch
    {
        EntryKind.InFile when place > 0 => new XrefEntry(kind, origin + place, detail),
        EntryKind.InStream => new XrefEntry(kind, place, detail),
        _ => XrefEntry.Free,
    };

    private sealed record Section(Dictionary<long, XrefEntry> Entries, Trailer Trailer);
}
