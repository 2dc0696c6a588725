namespace TvDenoise.Codecs.Tiff;

/// <summary>Prepares a camera maker's note to be written at another place.</summary>
/// <remarks>
/// Most notes are a directory after a short signature. Some makers count its offsets from the
/// note itself, and those move freely. Others count from the start of the file.
/// </remarks>
internal static class MakerNote
{
    private const int EntrySize = 12;
    private const int OffsetSize = 4;
    private const int LongestSignature = 20;

    /// <summary>Canon ends a note with a TIFF header, whose offset is the note's own.</summary>
    private const int FooterLength = 8;

    /// <summary>Old Olympus notes have directories inside these tags, which do not say so.</summary>
    private const int FirstOlympusDirectory = 0x2010;

    private static readonly string[] SelfContained =
    [
        "Nikon\0\u0002", "OLYMPUS\0", "OM SYSTEM\0", "FUJIFILM", "GENERALE", "Apple iOS\0", "PENTAX \0",
    ];

    /// <returns>Null, after a warning, for a note that would be wrong in another place.</returns>
    public static TiffEntry? MakeMovable(TiffEntry note, bool bigEndian, Action<string> warn)
    {
        bool isSelfContained = Array.Exists(SelfContained, start => note.Data.Has(Bytes.Ascii(start)));
        if (isSelfContained || FindTable(note.Data, bigEndian) is not { } table)
            return note;

        List<Row> pointing = table.Rows.FindAll(row => row.Length > OffsetSize);
        if (!table.Rows.Exists(row => LeadsToDirectory(row, note.Data)))
        {
            if (pointing.TrueForAll(row => LiesInside(row, note.Offset, table, note.Data)))
                return Relative(note, [.. pointing.Select(row => row.OffsetPlace)], table.BigEndian);
            if (pointing.TrueForAll(row => LiesInside(row, 0, table, note.Data)))
                return note;
        }

        warn("The maker's note holds offsets that cannot follow it to a new place, and was left out.");
        return null;
    }

    private static bool LeadsToDirectory(Row row, byte[] data) =>
        row.Type == TiffEntry.Directory || (data.Has("OLYMP\0"u8) && row.Tag >= FirstOlympusDirectory);

    /// <param name="start">The offset that the note's first byte is taken to have.</param>
    private static bool LiesInside(Row row, long start, Table table, byte[] data) =>
        row.Offset - start >= table.End && row.Offset - start + row.Length <= data.Length;

    private static TiffEntry Relative(TiffEntry note, List<int> places, bool bigEndian)
    {
        int footer = note.Data.Length - FooterLength;
        bool hasFooter = TiffForm.Of(note.Data.From(footer)) is not null
            && note.Data.Number(footer + OffsetSize, OffsetSize, bigEndian) == note.Offset;
        if (hasFooter)
            places.Add(footer + OffsetSize);

        var offsets = new InnerOffsets(places, bigEndian);
        return note with { Data = offsets.Shift(note.Data, -note.Offset), InnerOffsets = offsets };
    }

    /// <summary>An editor may have changed the file's byte order and not the note's.</summary>
    private static Table? FindTable(byte[] data, bool bigEndian)
    {
        for (int start = 0; start <= LongestSignature; start += 2)
        {
            if ((ReadTable(data, start, bigEndian) ?? ReadTable(data, start, !bigEndian)) is { } table)
                return table;
        }

        return null;
    }

    private static Table? ReadTable(byte[] data, int start, bool bigEndian)
    {
        long count = start + 2 <= data.Length ? data.Number(start, 2, bigEndian) : 0;
        long end = start + 2 + (count * EntrySize);
        if (count == 0 || end > data.Length)
            return null;

        var rows = new List<Row>();
        for (int at = start + 2; at < end; at += EntrySize)
        {
            int type = (int)data.Number(at + 2, 2, bigEndian);

            // Some cameras leave empty rows after the first.
            bool isEmpty = type == 0 && rows.Count > 0;
            if (TiffEntry.SizeOf(type) == 0 && !isEmpty)
                return null;
            rows.Add(new Row(
                Tag: (int)data.Number(at, 2, bigEndian),
                Type: type,
                Length: data.Number(at + 4, 4, bigEndian) * TiffEntry.SizeOf(type),
                Offset: data.Number(at + 8, OffsetSize, bigEndian),
                OffsetPlace: at + 8));
        }

        return new Table(rows, end, bigEndian);
    }

    private sealed record Table(List<Row> Rows, long End, bool BigEndian);

    private sealed record Row(int Tag, int Type, long Length, long Offset, int OffsetPlace);
}
