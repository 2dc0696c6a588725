using TvDenoise.Imaging;

namespace TvDenoise.Codecs.Tiff;

/// <summary>Checks the directories of a file, and makes of them its pages with their attachments.</summary>
internal sealed class TiffImageReader
{
    private const int MostPages = 1 << 22;

    /// <summary>Of one page. Each level costs a pass over it, and halving gives at most 31.</summary>
    private const int MostLevels = 64;

    /// <summary>They are held with their page. Halving makes a third of one.</summary>
    private const double MostPagesOfLevels = 4;

    /// <summary>Directories may share their strips and the lists of them, but not without bound.</summary>
    private const int SharedBytes = 1 << 16;

    private const double MostSharing = 4;

    private const string Overlap = "its pages overlap";

    private readonly Dictionary<(byte[]?, int), TiffPalette> _palettes = [];
    private readonly FileBytes _file;
    private readonly List<TiffDirectory> _chain;
    private readonly SubDirectories _below;
    private readonly Action<string> _warn;
    private readonly TiffDirectory _first;
    private readonly bool _isMeasured;
    private readonly Func<long, long> _roomForChunk;
    private readonly Func<long, long> _roomForPlanes;

    public TiffImageReader(FileBytes file, TiffParser parser, List<TiffDirectory> chain, Action<string> warn)
    {
        _file = file;
        _chain = chain;
        _warn = warn;
        _first = chain[0];
        _isMeasured = _first.Has(Tag.MetaMorphPlanes)
            || Description.Of(_first).Any(description => description.IsImageJ || description.IsOme);
        _below = new SubDirectories(parser);
        chain.ForEach(_below.Parse);

        TiffDirectory[] all = [.. chain, .. _below.All];
        long OffsetBytes(TiffDirectory tags) => tags.Data(TiffChunks.OffsetsTag(tags))?.Length ?? 0;
        Fail.Unless(all.Sum(OffsetBytes) <= file.Length + SharedBytes, Overlap);

        long[] OffsetsOf(TiffDirectory tags) => tags.Numbers(TiffChunks.OffsetsTag(tags));
        _roomForChunk = RoomBefore(file, parser.Coverage.Starts.Concat(all.SelectMany(OffsetsOf)));
        _roomForPlanes = RoomBefore(file, parser.Coverage.Starts);
    }

    public List<TiffImage> Pages()
    {
        List<TiffImage> pages = PyramidPlan.Sort(ReadChain());
        foreach (TiffImage page in pages)
        {
            _below.AttachTo(page, tags => Read(tags, place: null));
            RequireFewLevels(page);
        }

        // They are held as they are stored, and blank tiles may be stored once.
        double attachedBytes = pages
            .SelectMany(page => page.Attachments)
            .Sum(other => (double)other.Image.Chunks.StoredBytes);
        Fail.Unless(attachedBytes <= (MostSharing * _file.Length) + SharedBytes, Overlap);
        return pages;
    }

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

    private static void RequireFewLevels(TiffImage page)
    {
        double[] shares =
        [
            .. from other in page.Attachments
               where other.IsLevel
               select Math.Min(1, other.Image.Layout.Pixels / page.Layout.Pixels),
        ];
        if (shares.Length > MostLevels || shares.Sum() > MostPagesOfLevels)
            throw new TvException(TvErrorId.ImageTooLarge, "It claims too many levels for a page.");
    }

    private List<TiffImage> ReadChain()
    {
        var images = new List<TiffImage>();
        double pages = 0;
        foreach (TiffDirectory tags in _chain)
        {
            TiffImage image = Read(tags, images.Count);
            image.CountPlanes(_file, isAlone: _chain.Count == 1, _roomForPlanes);
            images.Add(image);
            pages += image.PageCount;
            if (pages > Math.Min(MostPages, _file.Length))
                throw new TvException(TvErrorId.ImageTooLarge, "It claims too many pages.");
        }

        return images;
    }

    private TiffImage Read(TiffDirectory tags, int? place)
    {
        OldJpegHeaders.CompleteTags(_file, tags, _warn);
        var layout = new TiffLayout(tags);
        var colors = new TiffColors(layout, PaletteOf(layout), NoDataOf(tags));
        bool isMap = _first.Has(Tag.GeoKeys) || _first.Has(Tag.GdalNoData);
        bool mayBeSparse = isMap && Claims.IsCredible(layout.Pixels * layout.Samples * _chain.Count, _file.Length);
        var chunks = new TiffChunks(_file, layout, _roomForChunk, mayBeSparse, _warn);
        if (chunks.IsSparse && !_first.Has(Tag.GdalNoData))
            _warn("Some of its strips or tiles are not stored. They were read as zeros, as GDAL reads them.");
        return new TiffImage(layout, chunks, colors) { Place = place };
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
    private byte[]? NoDataOf(TiffDirectory tags) =>
        tags.Data(Tag.GdalNoData)
        ?? (tags is { IsReducedCopy: true, IsMask: false } ? _first.Data(Tag.GdalNoData) : null);
}
