namespace TvDenoise.Codecs.Jpeg;

/// <summary>
/// The MPF segment of CIPA DC-007, which says where the further pictures of a file lie.
/// </summary>
internal sealed class PictureIndex
{
    /// <summary>
    /// Where in the segment's data its TIFF header stands. Every offset counts from
    /// there.
    /// </summary>
    private const int Origin = 4;

    private const int TagLength = 12;
    private const int EntriesTag = 0xB002;
    private const int EntryLength = 16;
    private const int SizeAt = 4;
    private const int OffsetAt = 8;
    private const int PreviewClass = 1;

    private readonly JpegSegment _segment;
    private readonly bool _bigEndian;
    private readonly int[] _entries;

    public PictureIndex(JpegSegment segment)
    {
        _segment = segment;
        _bigEndian = segment.Data.Has("MM"u8, Origin);
        _entries = FindEntries();
    }

    /// <summary>The pictures after the first, with their places in the file that was read.</summary>
    public IEnumerable<(long Start, long Length, bool IsPreview)> Further =>
        from entry in _entries.Skip(1)
        let typeClass = (Number(entry, 4) >> 16) & 0xFF
        select (StartOf(entry), Number(entry + SizeAt, 4), typeClass == PreviewClass);

    public static bool Is(JpegSegment segment) => segment.Is(JpegMarker.App2, "MPF\0"u8);

    /// <summary>The segment for a file in which the first picture has another length.</summary>
    /// <param name="start">Where the segment will stand.</param>
    public JpegSegment Relocate(long start, long oldPictureEnd, long newPictureEnd)
    {
        byte[] data = [.. _segment.Data];
        void Set(int at, long value) => Bytes.Of(value, 4, _bigEndian).CopyTo(data, at);

        if (_entries.Length > 0)
            Set(_entries[0] + SizeAt, newPictureEnd);
        foreach (int entry in _entries.Skip(1))
            Set(entry + OffsetAt, StartOf(entry) - oldPictureEnd + newPictureEnd - OriginOf(start));
        return _segment with { Data = data };
    }

    private static long OriginOf(long segmentStart) => segmentStart + JpegSegment.HeaderLength + Origin;

    private long StartOf(int entry) => OriginOf(_segment.Start) + Number(entry + OffsetAt, 4);

    /// <summary>Zero outside the segment, which reads as an index without entries.</summary>
    private long Number(long at, int size) =>
        at + size <= _segment.Data.Length ? _segment.Data.Number(at, size, _bigEndian) : 0;

    private int[] FindEntries()
    {
        long directory = Origin + Number(Origin + 4, 4);
        for (long index = 0; index < Number(directory, 2); index++)
        {
            long tag = directory + 2 + (index * TagLength);
            long length = Number(tag + 4, 4);
            long start = Origin + Number(tag + 8, 4);
            if (Number(tag, 2) != EntriesTag || start + length > _segment.Data.Length)
                continue;
            IEnumerable<int> entries = Enumerable.Range(0, (int)length / EntryLength);
            return [.. entries.Select(entry => (int)start + (entry * EntryLength))];
        }

        return [];
    }
}
