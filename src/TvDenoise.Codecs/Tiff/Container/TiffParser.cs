namespace TvDenoise.Codecs.Tiff;

/// <summary>Reads the directories of a TIFF or BigTIFF file, or of an EXIF block.</summary>
internal sealed class TiffParser
{
    /// <summary>A page leads to EXIF, and EXIF to its interoperability directory.</summary>
    private const int DeepestChild = 2;

    private const int MostChildEntries = 1024;

    private readonly FileBytes _file;
    private readonly Action<string> _warn;

    // Pages may share values, such as one profile. Each is read once, so that memory stays
    // in proportion to the file.
    private readonly Dictionary<Extent, byte[]> _values = [];
    private readonly Dictionary<(long At, int Depth), TiffDirectory?> _children = [];
    private readonly HashSet<long> _visited = [];
    private long _budget;

    /// <param name="warn">Told of each tag that had to be left out.</param>
    public TiffParser(FileBytes file, Action<string> warn)
    {
        _file = file;
        _warn = warn;
        _budget = 2 * file.Length;
        Form = TiffForm.Of(file.Read(0, 4)) ?? throw Fail.Corrupt("its header is invalid");
        Coverage = new Coverage(file.Length);
        Coverage.Add(0, Form.HeaderLength);
    }

    public TiffForm Form { get; }

    /// <summary>The directories and values that were read.</summary>
    public Coverage Coverage { get; }

    public IEnumerable<TiffDirectory> Pages() => Chain(ReadNumber(Form.HeaderLength - Form.Word, Form.Word));

    /// <summary>The SubIFDs of a directory. Writers list them all, or chain them, or both.</summary>
    public List<TiffDirectory> Below(TiffDirectory parent)
    {
        var below = new List<TiffDirectory>();
        long[] listed = parent.Numbers(Tag.SubDirectories);
        foreach (long at in listed)
            below.AddRange(Chain(at, stops: listed.Length > 1));
        return below;
    }

    /// <param name="stops">Whether to read the first directory alone.</param>
    private IEnumerable<TiffDirectory> Chain(long at, bool stops = false)
    {
        while (at != 0)
        {
            Fail.Unless(_visited.Add(at), "its pages run in a circle");
            Field[] fields = ReadFields(at);
            long next = ReadNumber(at + Form.TableLength(fields.Length), Form.Word);
            yield return ReadDirectory(at, fields, depth: 0);
            at = stops ? 0 : next;
        }
    }

    private long ReadNumber(long at, int size) => _file.Read(at, size).Number(0, size, Form.BigEndian);

    private Field[] ReadFields(long at)
    {
        long count = ReadNumber(at, Form.CountSize);
        Fail.Unless(count >= 0 && count <= _file.Length, Fail.EndsEarly);
        byte[] table = _file.Read(at + Form.CountSize, count * Form.EntrySize);
        var fields = new Field[count];
        for (int index = 0; index < fields.Length; index++)
        {
            int start = index * Form.EntrySize;
            fields[index] = new Field(
                Tag: (int)table.Number(start, 2, Form.BigEndian),
                Type: (int)table.Number(start + 2, 2, Form.BigEndian),
                Count: table.Number(start + 4, Form.Word, Form.BigEndian),
                Value: table.Slice(start + 4 + Form.Word, Form.Word));
        }

        return fields;
    }

    private TiffDirectory ReadDirectory(long at, Field[] fields, int depth)
    {
        Spend(at, Form.TableLength(fields.Length) + Form.Word);
        var directory = new TiffDirectory(Form.BigEndian);
        foreach (Field field in fields)
        {
            if (ReadEntry(field, depth) is not { } entry)
                continue;
            if (field.Tag == Tag.Description && directory.Has(Tag.Description))
                directory.LaterDescriptions.Add(entry);
            else
                directory.Entries[field.Tag] = entry;
        }

        return directory;
    }

    /// <returns>Null for an entry that is empty or must be left out.</returns>
    private TiffEntry? ReadEntry(Field field, int depth)
    {
        int size = TiffEntry.SizeOf(field.Type);
        if (size == 0 || field.Count == 0)
            return null;

        long offset = field.Value.Number(0, Form.Word, Form.BigEndian);
        if (ReadValues(field, size, offset) is not { } data)
        {
            Fail.Unless(depth > 0 || !Tag.IsEssential(field.Tag), Fail.EndsEarly);
            _warn(field.Tag == Tag.Icc
                ? "The ICC profile lies outside the file, and was left out."
                : "A tag whose value lies outside the file was left out.");
            return null;
        }

        var entry = new TiffEntry(field.Type, data) { Offset = offset };
        if (Tag.LeadsToDirectory(field.Tag))
            return Follow(data.Number(0, entry.NumberSize, Form.BigEndian), depth + 1);
        if (field.Tag == Tag.MakerNote && depth > 0)
            return MakerNote.MakeMovable(entry, Form.BigEndian, _warn);
        return entry;
    }

    private byte[]? ReadValues(Field field, int size, long offset)
    {
        if (field.Count < 0 || field.Count > _file.Length)
            return null;
        var extent = new Extent(offset, field.Count * size);
        if (extent.Length <= Form.Word)
            return field.Value.Slice(0, (int)extent.Length);
        if (!_file.Holds(extent.Start, extent.Length))
            return null;

        if (!_values.TryGetValue(extent, out byte[]? values))
        {
            Spend(extent.Start, extent.Length);
            values = _file.Read(extent.Start, extent.Length);
            _values[extent] = values;
        }

        return values;
    }

    private TiffEntry? Follow(long at, int depth)
    {
        if (at == 0 || depth > DeepestChild)
            return null;
        if (!_children.TryGetValue((at, depth), out TiffDirectory? child))
        {
            Field[]? fields = ReadChildFields(at);
            child = fields is null ? null : ReadDirectory(at, fields, depth);
            _children[(at, depth)] = child;
        }

        if (child is not null)
            return new TiffEntry(TiffEntry.Long, [], child);
        _warn("A pointer to EXIF or GPS data leads to none, and was left out.");
        return null;
    }

    /// <returns>Null if there is no directory: editors often copy the pointer alone.</returns>
    private Field[]? ReadChildFields(long at)
    {
        if (!_file.Holds(at, Form.CountSize))
            return null;
        long count = ReadNumber(at, Form.CountSize);
        if (count is < 0 or > MostChildEntries || !_file.Holds(at, Form.TableLength(count)))
            return null;

        Field[] fields = ReadFields(at);
        int sound = fields.Count(field => TiffEntry.SizeOf(field.Type) > 0);
        bool isPage = Array.Exists(fields, field => field.Tag is Tag.StripOffsets or Tag.TileOffsets);
        return 2 * sound >= count && !isPage ? fields : null;
    }

    private void Spend(long offset, long length)
    {
        _budget -= length;
        Fail.Unless(_budget >= 0, "its tags overlap");
        Coverage.Add(offset, length);
    }

    /// <summary>One row of a directory's table.</summary>
    private readonly record struct Field(int Tag, int Type, long Count, byte[] Value);
}
