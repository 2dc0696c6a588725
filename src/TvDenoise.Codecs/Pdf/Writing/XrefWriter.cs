namespace TvDenoise.Codecs.Pdf;

/// <summary>Ends a PDF with its cross-references and trailer.</summary>
/// <param name="size">More than any object's number, free ones too, since something may still refer to them.</param>
internal sealed class XrefWriter(Stream target, Dictionary<long, XrefEntry> entries, long size)
{
    /// <summary>A file without updates should list all numbers in one run. Too sparse a one would be vast.</summary>
    private const int MostNumbersPerObject = 4;

    private const int PlaceWidth = 5;
    private const int DetailWidth = 3;

    private static readonly string[] SectionKeys =
        ["Size", "Prev", "XRefStm", "Type", "W", "Index", "Length", "DL", "Filter", "DecodeParms"];

    /// <param name="trailer">The source's dictionary, whose other entries stay.</param>
    public void Write(byte[] trailer)
    {
        // PDF/A-1 allows only a table, which cannot tell of objects in streams.
        long start = target.Position;
        if (entries.Values.Any(entry => entry.Kind == EntryKind.InStream))
            WriteStream(trailer);
        else
            WriteTable(trailer);
        Write($"startxref\n{start}\n%%EOF\n");
    }

    private static byte[] RowOf(XrefEntry entry) =>
        [(byte)entry.Kind, .. Bytes.Big(entry.Place, PlaceWidth), .. Bytes.Big(entry.Detail, DetailWidth)];

    private void WriteTable(byte[] trailer)
    {
        Write("xref\n");
        List<long[]> runs = Runs(size);
        foreach (long[] run in runs)
        {
            Write($"{run[0]} {run.Length}\n");
            foreach (XrefEntry entry in run.Select(EntryOf))
                Write($"{entry.Place:D10} {entry.Detail:D5} {(entry.Kind == EntryKind.Free ? 'f' : 'n')} \n");
        }

        Write("trailer\n");
        target.Write(DictionaryText.Edit(trailer, SectionKeys, $"/Size {runs[^1][^1] + 1}"));
        Write("\n");
    }

    private void WriteStream(byte[] trailer)
    {
        entries.Add(size, new XrefEntry(EntryKind.InFile, target.Position, 0));
        List<long[]> runs = Runs(size + 1);
        using var rows = new MemoryStream();
        foreach (XrefEntry entry in runs.SelectMany(run => run).Select(EntryOf))
            rows.Write(RowOf(entry));
        byte[] data = rows.ToArray().Deflated();

        string index = string.Join(" ", runs.Select(run => $"{run[0]} {run.Length}"));
        string form = $"/Type/XRef/Size {size + 1}/Index[{index}]/W[1 {PlaceWidth} {DetailWidth}]";
        string coding = $"/Filter/{StreamFilter.Flate}/Length {data.Length}";
        target.WriteStream(size, generation: 0, DictionaryText.Edit(trailer, SectionKeys, form + coding), data);
    }

    private List<long[]> Runs(long count)
    {
        IEnumerable<long> numbers = count <= (long)MostNumbersPerObject * entries.Count
            ? Enumerable.Range(0, (int)count).Select(number => (long)number)
            : entries.Keys.Union([0]).OrderBy(number => number);
        return [.. numbers.Runs()];
    }

    private XrefEntry EntryOf(long number) =>
        entries.TryGetValue(number, out XrefEntry entry) ? entry : XrefEntry.Free;

    private void Write(string text) => target.Write(Bytes.Ascii(text));
}
