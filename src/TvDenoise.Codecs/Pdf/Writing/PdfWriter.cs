namespace TvDenoise.Codecs.Pdf;

/// <summary>Writes a PDF again with some pictures replaced. Other objects keep their numbers and bytes.</summary>
/// <remarks>The objects of a PDF may stand in any order, so the pictures come first, as they are made.</remarks>
internal sealed class PdfWriter(PdfFile source)
{
    private static readonly string[] CodingKeys = ["Length", "DL", "Filter", "DecodeParms"];
    private static readonly string[] ColorKeys = [.. CodingKeys, "ColorSpace", "BitsPerComponent", "Decode"];

    private readonly Dictionary<long, XrefEntry> _written = [];
    private long? _hintsAt;

    public bool HasBegun => _written.Count > 0;

    /// <summary>Tells programs that move files that this one is not text.</summary>
    private static ReadOnlySpan<byte> BinaryComment => [(byte)'\n', (byte)'%', 0xE2, 0xE3, 0xCF, 0xD3, (byte)'\n'];

    private FileBytes File => source.Objects.File;

    public void Replace(PdfObject picture, CodedPicture coded, Stream target)
    {
        if (!HasBegun)
            target.Write([.. source.Header, .. BinaryComment]);

        string entries = $"{coded.Colors}{coded.Filters}/Length {coded.Data.Length}";
        string[] outdated = coded.Colors is null ? CodingKeys : ColorKeys;
        byte[] dictionary = DictionaryText.Edit(File.Read(picture.Text), outdated, entries);
        NoteStartOf(picture, target);
        target.WriteStream(picture.Number, picture.Generation, dictionary, coded.Data);
    }

    public void Finish(Stream target, CancellationToken token)
    {
        foreach (var entry in source.References.Entries.OrderBy(entry => entry.Value.Place))
        {
            if (entry.Value.Kind == EntryKind.InStream)
                _written.Add(entry.Key, entry.Value);
            else if (entry.Value.Kind == EntryKind.InFile && !_written.ContainsKey(entry.Key))
                CopyUnlessOutdated(entry.Key, target, token);
        }

        long size = source.References.Entries.Keys.Max() + 1;
        new XrefWriter(target, _written, size).Write(File.Read(source.Trailer.Text));
    }

    /// <summary>What gives offsets in the old file would be false in the new one.</summary>
    private void CopyUnlessOutdated(long number, Stream target, CancellationToken token)
    {
        PdfObject found = ReadFaults.Guard(() => source.Objects.Read(number)) ?? throw Fail.Corrupt(PdfFile.CutShort);
        bool isLinearization = found.HasKey("Linearized");
        if (isLinearization)
            _hintsAt = new PdfValue(source.Objects, found)["H"][0].Number;

        // Some editors keep an old linearisation dictionary, whose offset may then be any object's.
        bool isHints = found.Whole.Start == _hintsAt && found.Data is not null && found.HasKey("S");
        if (!isLinearization && !isHints && !found.HasType("XRef"))
            Copy(found, target, token);
    }

    private void Copy(PdfObject found, Stream target, CancellationToken token)
    {
        // Where an object's end is in doubt, viewers get all that they had.
        bool isOpenEnded = found is { HasSureEnd: false, Data: null };
        Extent whole = isOpenEnded ? source.Objects.RoomFrom(found.Whole.Start) : found.Whole;
        NoteStartOf(found, target);
        File.CopyTo(target, whole.Start, whole.Length, token);

        bool endsLine = File.Read(whole.End - 1, 1) is [(byte)'\n' or (byte)'\r'];
        target.Write(endsLine ? "endobj\n"u8 : "\nendobj\n"u8);
    }

    private void NoteStartOf(PdfObject found, Stream target) =>
        _written.Add(found.Number, new XrefEntry(EntryKind.InFile, target.Position, found.Generation));
}
