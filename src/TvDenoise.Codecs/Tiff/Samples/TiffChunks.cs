using TvDenoise.Imaging;

namespace TvDenoise.Codecs.Tiff;

/// <summary>Where a page's strips or tiles lie, checked against the file's length.</summary>
internal sealed class TiffChunks
{
    private const long LongestChunk = 2_000_000_000;

    private readonly TiffLayout _layout;
    private readonly int _across;
    private readonly int _down;

    /// <param name="roomAt">The bytes from an offset up to the next thing in the file.</param>
    /// <param name="mayBeSparse">Whether GDAL may have left out blank chunks. Their extents are empty.</param>
    public TiffChunks(
        FileBytes file, TiffLayout layout, Func<long, long> roomAt, bool mayBeSparse, Action<string> warn)
    {
        _layout = layout;
        _across = ((layout.Width - 1) / layout.ChunkWidth) + 1;
        _down = ((layout.Height - 1) / layout.ChunkHeight) + 1;
        double count = (double)_across * _down * (layout.Samples / layout.ChunkSamples);
        var (offsets, lengths) = Stated(layout, (long)Math.Min(count, int.MaxValue));
        Fail.Unless(offsets.Length >= count, "some of its strips or tiles are missing");

        Extents = new Extent[offsets.Length];
        for (int chunk = 0; chunk < Extents.Length; chunk++)
        {
            long offset = offsets[chunk];
            long length = chunk < lengths.Length ? lengths[chunk] : 0;
            if (mayBeSparse && offset == 0 && length == 0)
                continue;
            Fail.Unless(offset != 0, "some of its strips or tiles are missing");
            file.Require(offset, 0);
            if (IsTooShort(chunk, length))
            {
                length = roomAt(offset);
                warn("The byte counts of its strips are missing or too small, and were worked out.");
            }

            Extents[chunk] = Checked(file, chunk, new Extent(offset, length));
        }
    }

    public Extent[] Extents { get; }

    public long StoredBytes => Extents.Sum(extent => extent.Length);

    public bool IsSparse => Array.Exists(Extents, extent => extent.Length == 0);

    /// <summary>Whether it is one block of plain samples, which more planes could follow.</summary>
    public bool IsOneBlock =>
        _layout is { Compression: Compression.None, IsTiled: false }
        && !IsSparse
        && Enumerable.Range(1, Extents.Length - 1).All(FollowsPrevious);

    public static int OffsetsTag(TiffDirectory tags) =>
        tags.Has(Tag.TileOffsets) && tags.Has(Tag.TileWidth) ? Tag.TileOffsets : Tag.StripOffsets;

    public int Left(int chunk) => chunk % _across * _layout.ChunkWidth;

    public int Top(int chunk) => chunk / _across % _down * _layout.ChunkHeight;

    /// <summary>The channel that a chunk of a planar page holds.</summary>
    public int Plane(int chunk) => chunk / _across / _down;

    /// <summary>The rows that lie inside the picture.</summary>
    public int Rows(int chunk) => Math.Min(_layout.ChunkHeight, _layout.Height - Top(chunk));

    /// <summary>The rows to unpack: a compressed tile is whole even at the picture's edge.</summary>
    public int StoredRows(int chunk) =>
        _layout.IsTiled && _layout.Compression != Compression.None ? _layout.ChunkHeight : Rows(chunk);

    private static (long[] Offsets, long[] Lengths) Stated(TiffLayout layout, long count)
    {
        TiffDirectory tags = layout.Tags;
        if (layout.Compression == Compression.OldJpeg && OldJpeg.WholeStream(tags) is { } stream)
            return ([stream.Start], [stream.Length]);
        int offsetsTag = OffsetsTag(tags);
        int lengthsTag = offsetsTag == Tag.TileOffsets ? Tag.TileLengths : Tag.StripLengths;
        return (tags.Numbers(offsetsTag, count), tags.Numbers(lengthsTag, count));
    }

    private bool FollowsPrevious(int chunk) => Extents[chunk].Start == Extents[chunk - 1].End;

    private bool IsTooShort(int chunk, long length)
    {
        // The size of a lone plain strip is known, and some writers state a wrong one.
        bool isLonePlain = _layout.Compression == Compression.None && Extents.Length == 1;
        return length == 0 || (isLonePlain && length < _layout.ChunkLength(Rows(chunk)));
    }

    private Extent Checked(FileBytes file, int chunk, Extent extent)
    {
        int rows = StoredRows(chunk);
        bool isPlain = _layout.Compression == Compression.None;
        bool isTooLong = (double)_layout.RowLength * rows > LongestChunk;
        if (isTooLong && (!isPlain || extent.Length > LongestChunk))
            throw new TvException(TvErrorId.ImageTooLarge, "A strip or tile is over 2 GB.");
        bool holdsRows = !isTooLong && TiffCompression.CouldHold(_layout, extent.Length, rows);
        Fail.Unless(holdsRows, "a strip or tile is too short");

        // What a plain chunk has beyond its rows is not read, and so not accounted for.
        if (isPlain)
        {
            long whole = _layout.ChunkLength(_layout.IsTiled ? _layout.ChunkHeight : rows);
            extent = extent with { Length = Math.Min(extent.Length, whole) };
        }

        file.Require(extent.Start, extent.Length);
        return extent;
    }
}
