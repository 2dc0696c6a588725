using TvDenoise.Imaging;

namespace TvDenoise.Codecs.Tiff;

/// <summary>All that a TIFF file's directories say, checked against the file.</summary>
internal sealed class TiffFile
{
    private const int MostPages = 1 << 22;

    /// <summary>Directories may share a list of strips, but not without bound.</summary>
    private const int SharedOffsetBytes = 1 << 16;

    /// <summary>The bit of the subfile type that marks a reduced copy of another page.</summary>
    private const int ReducedCopy = 1;

    private readonly Dictionary<(byte[]?, int), TiffPalette> _palettes = [];
    private readonly List<TiffImage> _images = [];
    private readonly TiffDirectory _first;
    private readonly bool _isMeasured;

    public TiffFile(FileBytes file, Action<string> warn)
    {
        var parser = new TiffParser(file, warn);
        List<TiffDirectory> directories = [.. parser.Pages()];
        Fail.Unless(directories.Count > 0, "it has no pages");
        Form = parser.Form;
        _first = directories[0];
        IsImageJ = Description.Of(_first).Any(description => description.IsImageJ);
        _isMeasured = IsImageJ || _first.Has(Tag.MetaMorphPlanes)
            || Description.Of(_first).Any(description => description.IsOme);

        ReadImages(file, directories, parser.Coverage, warn);
        AccountForSamples(file, parser.Coverage, warn);
        PageCount = (int)_images.Sum(image => image.PageCount);
        PlaneCount = _images.Sum(image => image.Planes);
        IsUniform = _images.TrueForAll(image => IsPlainLike(image, _images[0]));

        var unread = new UnreadData(file, parser.Coverage);
        var keptTags = new KeptTags(unread, warn);
        keptTags.WarnOfHeaderBlocks(file);
        foreach (TiffImage image in _images)
            image.KeptTags = keptTags.Of(image);
        UnreadBytes = unread.Beyond(StoredBytes / PlaneCount);
    }

    public TiffForm Form { get; }

    public IReadOnlyList<TiffImage> Images => _images;

    public int PageCount { get; }

    public int PlaneCount { get; }

    public bool IsImageJ { get; }

    /// <summary>Whether all planes are plain and alike, so that each has a known place.</summary>
    public bool IsUniform { get; }

    /// <summary>What was never accounted for, if it is a page's worth or more.</summary>
    public long UnreadBytes { get; }

    /// <summary>Of all planes. It passes the file's length only when they share strips.</summary>
    public double StoredBytes => _images.Sum(image => (double)image.Planes * image.Chunks.StoredBytes);

    public StackLayout? ReadStack()
    {
        StackLayout? layout = new StackDescription(_first).Layout(PlaneCount);
        int parts = _images[0].Colors.Parts;
        if (_images.Exists(image => image.Colors.Parts != parts))
            return StackDescription.Unclear;
        return parts == 1 ? layout : StackDescription.Split(layout, PlaneCount, parts);
    }

    private static bool IsPlainLike(TiffImage image, TiffImage first) =>
        image.Layout.Compression == Compression.None
        && image.Planes == first.Planes
        && image.Colors.Parts == first.Colors.Parts
        && image.Colors.InfoOf(0) == first.Colors.InfoOf(0);

    /// <summary>Gives the bytes from an offset to the next of these, or to the file's end.</summary>
    private static Func<long, long> RoomBefore(FileBytes file, IEnumerable<long> starts)
    {
        long[]? sorted = null;
        return offset =>
        {
            sorted ??= [.. new SortedSet<long>(starts.Where(start => start < file.Length))];
            int found = Array.BinarySearch(sorted, offset);
            int next = found >= 0 ? found + 1 : ~found;
            return (next < sorted.Length ? sorted[next] : file.Length) - offset;
        };
    }

    private void ReadImages(
        FileBytes file, List<TiffDirectory> directories, Coverage coverage, Action<string> warn)
    {
        long OffsetBytes(TiffDirectory tags) => tags.Data(TiffChunks.OffsetsTag(tags))?.Length ?? 0;
        Fail.Unless(directories.Sum(OffsetBytes) <= file.Length + SharedOffsetBytes, "its pages overlap");

        long[] OffsetsOf(TiffDirectory tags) => tags.Numbers(TiffChunks.OffsetsTag(tags));
        IEnumerable<long> chunkStarts = directories.SelectMany(OffsetsOf);
        Func<long, long> roomForChunk = RoomBefore(file, coverage.Starts.Concat(chunkStarts));
        Func<long, long> roomForPlanes = RoomBefore(file, coverage.Starts);

        double pages = 0;
        foreach (TiffDirectory tags in directories)
        {
            var layout = new TiffLayout(tags);
            var colors = new TiffColors(layout, PaletteOf(layout), NoDataOf(tags));
            var image = new TiffImage(layout, new TiffChunks(file, layout, roomForChunk, warn), colors);
            image.CountPlanes(file, isAlone: directories.Count == 1, roomForPlanes);
            _images.Add(image);
            pages += image.PageCount;
            if (pages > Math.Min(MostPages, file.Length))
                throw new TvException(TvErrorId.ImageTooLarge, "It claims too many pages.");
        }
    }

    private void AccountForSamples(FileBytes file, Coverage coverage, Action<string> warn)
    {
        var metaMorph = new MetaMorph(file, coverage, warn);
        foreach (TiffImage image in _images)
        {
            TiffDirectory tags = image.Layout.Tags;
            foreach (Extent chunk in image.Chunks.Extents)
                coverage.Add(chunk.Start, chunk.Length);
            if (image.Planes > 1)
                coverage.Add(image.Chunks.Extents[0].Start, image.Planes * image.Chunks.StoredBytes);
            if (image.Layout.Compression == Compression.OldJpeg)
                new OldJpeg(file, image.Layout).AccountForTables(coverage);
            if (MetaMorph.PlaneCount(tags) is var planes && planes > 1 && planes != image.Planes)
                metaMorph.Drop(tags);
            metaMorph.Complete(tags);
        }
    }

    /// <summary>Pages may share a palette of 65,536 colours, so each is read once.</summary>
    private TiffPalette? PaletteOf(TiffLayout layout)
    {
        if (layout.Photometric != Photometric.Palette)
            return null;
        (byte[]?, int) key = (layout.Tags.Data(Tag.ColorMap), layout.Type.BitDepth);
        if (!_palettes.TryGetValue(key, out TiffPalette? palette))
        {
            palette = new TiffPalette(layout, _isMeasured);
            _palettes[key] = palette;
        }

        return palette;
    }

    /// <summary>GDAL may state the value once for a picture and its reduced copies.</summary>
    private byte[]? NoDataOf(TiffDirectory tags)
    {
        bool isReducedCopy = tags.Number(Tag.SubfileType, 0) == ReducedCopy;
        return tags.Data(Tag.GdalNoData) ?? (isReducedCopy ? _first.Data(Tag.GdalNoData) : null);
    }
}
