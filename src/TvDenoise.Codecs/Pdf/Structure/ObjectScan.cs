using System.Text.RegularExpressions;
using UglyToad.PdfPig.Tokens;

namespace TvDenoise.Codecs.Pdf;

/// <summary>Finds the objects of a file whose cross-references are wrong, as viewers do: from first to last.</summary>
internal sealed class ObjectScan(FileBytes file)
{
    /// <summary>Room for an object's number and generation.</summary>
    private const int LongestHead = 32;

    private static readonly Regex HeadEnd = new(@"[0-9]+\s+[0-9]+\s*\z");

    private readonly CrossReferences _found = new();
    private readonly PdfObjects _noObjects = new(file, new CrossReferences());

    /// <summary>The objects in the file's order. Those in object streams are added once these can be read.</summary>
    private readonly List<(long Number, XrefEntry Entry, bool IsObjectStream)> _inOrder = [];

    public CrossReferences Read()
    {
        long at = 0;
        while (NextObject(at) is { } found)
        {
            TakeTrailers(new Extent(at, found.Whole.Start));
            Take(found);
            at = found.Whole.End;
        }

        TakeTrailers(new Extent(at, file.Length));
        Fail.Unless(_found.Trailer is not null, "neither its cross-references nor its trailer can be found");
        _found.RefuseIfEncrypted();
        AddCompressedObjects();
        return _found;
    }

    private PdfObject? NextObject(long from)
    {
        for (long at = from; file.IndexOf("obj"u8, new Extent(at, file.Length)) is { } keyword; at = keyword + 1)
        {
            byte[] before = file.Read(new Extent(Math.Max(from, keyword - LongestHead), keyword));
            Match head = HeadEnd.Match(before.Text(0, before.Length));
            if (head.Success && _noObjects.ReadAt(new Extent(keyword - head.Length, file.Length)) is { } found)
                return found;
        }

        return null;
    }

    private void Take(PdfObject found)
    {
        // Such a stream may seem to end inside the PDF that it holds, whose objects would then pass for the file's.
        if (found is { HasSureEnd: false, Data: { } data } && file.IndexOf(PdfCodec.Signature, data) is not null)
            throw Fail.Corrupt("its cross-references are wrong, and its objects cannot be told from an attachment's");

        var entry = new XrefEntry(EntryKind.InFile, found.Whole.Start, found.Generation);
        _found.Entries[found.Number] = entry;
        _inOrder.Add((found.Number, entry, found.HasType("ObjStm")));
        if (found.HasType("XRef"))
            Take(new Trailer((DictionaryToken)found.Value!, found.Text));
    }

    private void Take(Trailer? trailer)
    {
        if (trailer?.Has("Root") == true)
            _found.Trailer = trailer;
    }

    private void TakeTrailers(Extent gap)
    {
        while (file.IndexOf("trailer"u8, gap) is { } keyword)
        {
            Trailer? trailer = XrefChain.ReadTrailer(file, keyword);
            Take(trailer);
            gap = gap with { Start = trailer?.Text.End ?? gap.End };
        }
    }

    private void AddCompressedObjects()
    {
        var objects = new PdfObjects(file, _found);
        var newest = new Dictionary<long, XrefEntry>();
        foreach (var (number, entry, isObjectStream) in _inOrder)
        {
            newest[number] = entry;
            if (!isObjectStream || _found.Entries[number] != entry)
                continue;
            long[] members = objects.ObjectStream(number).Numbers;
            for (int index = 0; index < members.Length; index++)
                newest[members[index]] = new XrefEntry(EntryKind.InStream, number, index);
        }

        foreach (var entry in newest)
            _found.Entries[entry.Key] = entry.Value;
    }
}
