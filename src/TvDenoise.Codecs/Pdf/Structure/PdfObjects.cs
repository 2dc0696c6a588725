using UglyToad.PdfPig.Tokens;

namespace TvDenoise.Codecs.Pdf;

/// <summary>The objects of a PDF by their numbers, read when they are asked for. Any thread may ask.</summary>
internal sealed class PdfObjects
{
    public const string Loop = "its objects refer to each other in a loop";

    /// <summary>A stream may need another object for its length, which may lie in an object stream.</summary>
    private const int DeepestNeed = 16;

    // What the cross-references, object streams and pages' contents of a file may unpack to, together.
    private const long LeastAllowance = 32 << 20;
    private const long AllowancePerByte = 100;

    private readonly Dictionary<long, XrefEntry> _entries;
    private readonly long[] _boundaries;
    private readonly ObjectReader _reader;
    private readonly Dictionary<long, PdfObject?> _found = [];
    private readonly Dictionary<long, ObjectStream> _objectStreams = [];
    private readonly object _gate = new();
    private long _allowance;
    private int _depth;

    public PdfObjects(FileBytes file, CrossReferences references)
    {
        File = file;
        _entries = references.Entries;
        _allowance = LeastAllowance + (AllowancePerByte * file.Length);
        _reader = new ObjectReader(file, length => new PdfValue(this, length).Number);
        var offsets = _entries.Values.Where(entry => entry.Kind == EntryKind.InFile).Select(entry => entry.Place);
        var starts = offsets.Union(references.Sections).Where(at => at < file.Length);
        _boundaries = [.. starts.OrderBy(at => at), file.Length];
    }

    public FileBytes File { get; }

    /// <summary>The object is remembered, though not a stream's data.</summary>
    public PdfObject? Find(long number)
    {
        lock (_gate)
            return _found.TryGetValue(number, out PdfObject? found) ? found : _found[number] = Read(number);
    }

    /// <returns>Null for an object that is free, or is not where the cross-references say.</returns>
    public PdfObject? Read(long number)
    {
        lock (_gate)
        {
            try
            {
                Fail.Unless(++_depth <= DeepestNeed, Loop);
                return _entries.TryGetValue(number, out XrefEntry entry) ? Read(number, entry) : null;
            }
            finally
            {
                _depth--;
            }
        }
    }

    public PdfObject? ReadAt(Extent room) => _reader.Read(room);

    /// <summary>From an offset to whatever is known to start next.</summary>
    public Extent RoomFrom(long offset)
    {
        int index = Array.BinarySearch(_boundaries, offset);
        return new Extent(offset, _boundaries[index < 0 ? ~index : index + 1]);
    }

    public ObjectStream ObjectStream(long number)
    {
        if (_objectStreams.TryGetValue(number, out ObjectStream? unpacked))
            return unpacked;
        var stream = new PdfValue(this, Read(number) ?? throw Fail.Corrupt("an object stream in it is missing"));
        return _objectStreams[number] = new ObjectStream(stream, Unpack(stream));
    }

    /// <summary>For a stream that is to be parsed. It counts against the file's allowance.</summary>
    public byte[] Unpack(PdfValue stream)
    {
        lock (_gate)
        {
            byte[] text = stream.Unpack(Math.Min(_allowance, StreamFilter.MostUnpacked));
            _allowance -= text.Length;
            return text;
        }
    }

    private PdfObject? Read(long number, XrefEntry entry)
    {
        if (entry.Kind == EntryKind.InStream)
            return ObjectStream(entry.Place).Read(number) is IToken value ? new PdfObject(number, 0, value) : null;
        if (entry.Kind == EntryKind.Free || entry.Place < 0 || entry.Place >= File.Length)
            return null;
        PdfObject? found = ReadAt(RoomFrom(entry.Place));
        return found?.Number == number ? found : null;
    }
}
