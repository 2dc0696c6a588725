namespace TvDenoise.Codecs.Tiff;

/// <summary>Writes the directories of a TIFF or BigTIFF file, and its header.</summary>
internal sealed class TiffBuilder
{
    private readonly Stream _target;
    private readonly TiffForm _form;
    private readonly Action<string> _warn;

    // Values and directories that pages share are the same objects, and are written once.
    private readonly Dictionary<object, long> _written = [];
    private long _position;

    private TiffBuilder(Stream target, TiffForm form, long position, Action<string> warn)
    {
        _target = target;
        _form = form;
        _position = position;
        _warn = warn;
    }

    /// <summary>A small file of one directory and, if given, its one strip.</summary>
    public static byte[] Single(TiffDirectory directory, byte[]? strip = null)
    {
        var form = new TiffForm(directory.BigEndian, IsBig: false);
        using var file = new MemoryStream();
        file.Position = form.HeaderLength;
        if (strip is not null)
        {
            directory.Set(Tag.StripOffsets, TiffEntry.Long, file.Position);
            directory.Set(Tag.StripLengths, TiffEntry.Long, strip.Length);
            file.Write(strip, 0, strip.Length);
        }

        Write(file, form, file.Position, [directory], _ => { });
        return file.ToArray();
    }

    /// <summary>Writes the pages' directories from a position on, and then the header.</summary>
    public static void Write(
        Stream target,
        TiffForm form,
        long position,
        IEnumerable<TiffDirectory> pages,
        Action<string> warn)
    {
        target.Position = position;
        long first = new TiffBuilder(target, form, position, warn).AppendPages(pages);
        long end = target.Position;
        target.Position = 0;
        target.Write(form.Header(first));
        target.Position = end;
    }

    /// <summary>The bytes that the directories and their values would take.</summary>
    public static long Measure(TiffForm form, IEnumerable<TiffDirectory> pages)
    {
        var builder = new TiffBuilder(Stream.Null, form, 0, _ => { });
        builder.AppendPages(pages);
        return builder._position;
    }

    /// <returns>Where the first directory starts.</returns>
    private long AppendPages(IEnumerable<TiffDirectory> pages)
    {
        // The tables come first, where readers over a network look for them. Their values must be placed before.
        TiffDirectory[] directories = [.. pages];
        long first = Align();
        Seek(first + directories.Sum(TableLength));
        byte[][] tables = Array.ConvertAll(directories, AppendValues);
        long end = _position;

        Seek(first);
        for (int index = 0; index < tables.Length; index++)
        {
            bool isLast = index == tables.Length - 1;
            long next = isLast ? 0 : _position + tables[index].Length + _form.Word;
            Append([.. tables[index], .. _form.Encode(next, _form.Word)]);
        }

        Seek(end);
        return first;
    }

    private long TableLength(TiffDirectory directory) =>
        _form.TableLength(directory.Entries.Count + directory.LaterDescriptions.Count) + _form.Word;

    /// <returns>The directory's table, without the link to the next.</returns>
    private byte[] AppendValues(TiffDirectory directory)
    {
        var rows = new List<byte>();
        foreach (var pair in directory.Entries)
        {
            IEnumerable<TiffEntry> entries =
                pair.Key == Tag.Description ? directory.Descriptions : [pair.Value];
            foreach (TiffEntry entry in entries.Where(CanHold))
                rows.AddRange(Row(pair.Key, AppendChildren(entry)));
        }

        return [.. _form.Encode(rows.Count / _form.EntrySize, _form.CountSize), .. rows];
    }

    private bool CanHold(TiffEntry entry)
    {
        bool pointsNowhere = entry.Type is TiffEntry.Directory or TiffEntry.Directory8;
        bool needsBigTiff = entry.Type >= TiffEntry.Long8 && !_form.IsBig;
        long end = _position + entry.Data.Length;
        bool liesTooFar = entry.InnerOffsets is not null && end >= uint.MaxValue;
        if (!pointsNowhere && !needsBigTiff && !liesTooFar)
            return true;
        _warn("A tag that holds offsets could not be moved, and was left out.");
        return false;
    }

    /// <returns>The entry, or one that points to the directories that it leads to.</returns>
    private TiffEntry AppendChildren(TiffEntry entry)
    {
        TiffDirectory[]? children = entry.Child is null ? entry.Children : [entry.Child];
        if (children is null)
            return entry;
        byte[] offsets = [.. children.SelectMany(child => _form.Encode(AppendChild(child), _form.Word))];
        return new TiffEntry(_form.OffsetType, offsets);
    }

    private long AppendChild(TiffDirectory child)
    {
        if (!_written.TryGetValue(child, out long start))
        {
            start = AppendPages([child]);
            _written[child] = start;
        }

        return start;
    }

    private byte[] Row(int tag, TiffEntry entry)
    {
        bool fitsInRow = entry.Data.Length <= _form.Word && entry.StatedCount is null;
        byte[] value = fitsInRow
            ? [.. entry.Data, .. new byte[_form.Word - entry.Data.Length]]
            : _form.Encode(AppendOnce(entry), _form.Word);
        return
        [
            .. _form.Encode(tag, 2),
            .. _form.Encode(entry.Type, 2),
            .. _form.Encode(entry.Count, _form.Word),
            .. value,
        ];
    }

    private long AppendOnce(TiffEntry entry)
    {
        if (_written.TryGetValue(entry.Data, out long start))
            return start;
        start = Align();
        Append(entry.InnerOffsets?.Shift(entry.Data, start) ?? entry.Data);
        _written[entry.Data] = start;
        return start;
    }

    /// <summary>Values and directories start on even offsets.</summary>
    private long Align()
    {
        if (_position % 2 == 1)
            Append([0]);
        return _position;
    }

    private void Seek(long position) => _target.Position = _position = position;

    private void Append(byte[] bytes)
    {
        _target.Write(bytes, 0, bytes.Length);
        _position += bytes.Length;
    }
}
