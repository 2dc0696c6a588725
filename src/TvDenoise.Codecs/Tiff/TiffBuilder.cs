namespace TvDenoise.Codecs;

/// <summary>Writes a TIFF or BigTIFF container: samples first, back to back as ImageJ expects them, and then the directories.</summary>
internal sealed class TiffBuilder
{
    private readonly Stream _target;
    private readonly bool _bigEndian;
    private readonly int _word;

    public TiffBuilder(Stream target, bool bigEndian, bool big)
    {
        (_target, _bigEndian, _word) = (target, bigEndian, big ? 8 : 4);
        target.Write(bigEndian ? "MM"u8 : "II"u8);
        target.Write(big ? [.. Of(43, 2), .. Of(8, 2), 0, 0, .. Of(0, 8)] : [.. Of(42, 2), .. Of(0, 4)]);
    }

    public int OffsetType => _word == 8 ? TiffEntry.Long8 : TiffEntry.Long;

    /// <summary>A small file of one directory and, if given, its one strip.</summary>
    public static byte[] Single(TiffDirectory directory, byte[]? strip = null)
    {
        using var file = new MemoryStream();
        var builder = new TiffBuilder(file, directory.BigEndian, big: false);
        if (strip is not null)
        {
            directory.Set(Tag.StripOffsets, TiffEntry.Long, builder.Append(strip));
            directory.Set(Tag.StripLengths, TiffEntry.Long, strip.Length);
        }

        builder.Finish([directory]);
        return file.ToArray();
    }

    /// <returns>Where the bytes start.</returns>
    public long Append(byte[] bytes)
    {
        _target.Write(bytes, 0, bytes.Length);
        return _target.Position - bytes.Length;
    }

    public void Finish(IReadOnlyList<TiffDirectory> pages)
    {
        long link = _word;
        foreach (TiffDirectory page in pages)
        {
            long start = Write(page), end = _target.Position;
            _target.Position = link;
            _target.Write(Of(start, _word));
            (_target.Position, link) = (end, end - _word);
        }
    }

    private byte[] Of(long value, int size) => Bytes.Of(value, size, _bigEndian);

    private long AppendAligned(byte[] bytes)
    {
        _target.Write(new byte[_target.Position % 2]);
        return Append(bytes);
    }

    private long Write(TiffDirectory directory)
    {
        var table = new List<byte>();
        int count = 0;
        foreach (var pair in directory.Entries)
        {
            // A directory that was not followed would point nowhere.
            TiffEntry entry = pair.Value.Child is { } child ? new TiffEntry(OffsetType, Of(Write(child), _word)) : pair.Value;
            if (entry.Type is TiffEntry.Directory or TiffEntry.Directory8 || (entry.Type >= TiffEntry.Long8 && _word == 4) || (Tag.LeadsToDirectory(pair.Key) && pair.Value.Child is null))
                continue;
            table.AddRange([.. Of(pair.Key, 2), .. Of(entry.Type, 2), .. Of(entry.Data.Length / TiffEntry.SizeOf(entry.Type), _word)]);
            table.AddRange(entry.Data.Length > _word ? Of(AppendAligned(entry.Data), _word) : [.. entry.Data, .. new byte[_word - entry.Data.Length]]);
            count++;
        }

        return AppendAligned([.. Of(count, _word == 8 ? 8 : 2), .. table, .. new byte[_word]]);
    }
}
