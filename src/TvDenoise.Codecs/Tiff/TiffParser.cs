namespace TvDenoise.Codecs;

/// <summary>Reads the directories of a TIFF or BigTIFF file, or of an EXIF block.</summary>
internal sealed class TiffParser
{
    private const int DeepestChild = 2;

    private readonly FileBytes _file;
    private readonly bool _bigEndian;
    private readonly int _word;
    private readonly HashSet<long> _visited = [];

    // Pages may share values, such as one profile. Each is read once, so that memory stays in proportion to the file.
    private readonly Dictionary<(long Offset, long Length), byte[]> _values = [];
    private long _budget;

    public TiffParser(FileBytes file)
    {
        byte[] head = file.Read(0, 4);
        Fail.Unless(IsTiff(head), "its header is invalid");
        (_file, _bigEndian, _budget) = (file, head[0] == 'M', 2 * file.Length);
        _word = head.Number(2, 2, _bigEndian) == 43 ? 8 : 4;
    }

    public bool IsBig => _word == 8;

    public static bool IsTiff(byte[] head) => head.Has("II*\0"u8) || head.Has("MM\0*"u8) || head.Has("II+\0"u8) || head.Has("MM\0+"u8);

    public IEnumerable<TiffDirectory> Pages()
    {
        for (long next = Number(_word, _word); next != 0;)
        {
            Fail.Unless(_visited.Add(next), "its pages run in a circle");
            yield return Directory(next, 0, out next);
        }
    }

    private long Number(long at, int size) => _file.Read(at, size).Number(0, size, _bigEndian);

    private TiffDirectory Directory(long at, int depth, out long next)
    {
        int countSize = IsBig ? 8 : 2, entrySize = 4 + (2 * _word);
        byte[] table = Spend(at + countSize, checked(Number(at, countSize) * entrySize));
        next = depth == 0 ? Number(at + countSize + table.Length, _word) : 0;
        var directory = new TiffDirectory(_bigEndian);
        for (int start = 0; start < table.Length; start += entrySize)
        {
            int tag = (int)table.Number(start, 2, _bigEndian), type = (int)table.Number(start + 2, 2, _bigEndian);
            long length = checked(table.Number(start + 4, _word, _bigEndian) * TiffEntry.SizeOf(type)), offset = table.Number(start + 4 + _word, _word, _bigEndian);
            if (length <= 0 || (Tag.LeadsToDirectory(tag) && depth == DeepestChild))
                continue;
            if (length <= _word)
                directory.Entries[tag] = new TiffEntry(type, table.Slice(start + 4 + _word, (int)length));
            else
                directory.Entries[tag] = new TiffEntry(type, _values.TryGetValue((offset, length), out byte[]? known) ? known : _values[(offset, length)] = Spend(offset, length));
            if (Tag.LeadsToDirectory(tag) && directory.Number(tag, 0) is > 0 and var child)
                directory.Entries[tag] = new TiffEntry(TiffEntry.Long, [], Directory(child, depth + 1, out _));
        }

        return directory;
    }

    private byte[] Spend(long offset, long length)
    {
        _file.Require(offset, length);
        Fail.Unless((_budget -= length) >= 0, "its tags overlap");
        return _file.Read(offset, length);
    }
}
