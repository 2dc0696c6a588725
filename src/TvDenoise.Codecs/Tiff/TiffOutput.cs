namespace TvDenoise.Codecs.Tiff;

/// <summary>Lays out a TIFF file: the strips or tiles as they come, and the directories at the end.</summary>
/// <remarks>Only then is the length known, which decides between classic TIFF and BigTIFF.</remarks>
/// <param name="classicLimit">The longest file that offsets of 32 bits can serve.</param>
internal sealed class TiffOutput(Stream target, long classicLimit = uint.MaxValue)
{
    /// <summary>More than the tags on a page's storage take, the list of its strips apart.</summary>
    private const int StorageTagBytes = 4096;

    private readonly List<PlacedDirectory> _directories = [];

    /// <summary>The room for planes that must follow each other, by their file or directory.</summary>
    private readonly Dictionary<object, Run> _runs = [];

    private readonly object _orderGate = new();
    private bool? _bigEndian;
    private bool _wasBig;
    private CloudLayout? _lone;
    private long _end = TiffForm.LongestHeader;

    /// <summary>Where ImageJ's one directory goes, should the file pass the limit.</summary>
    private long? _imageJDirectoryAt;

    /// <summary>The first page to ask gives the file its byte order.</summary>
    public bool SettleByteOrder(bool bigEndian)
    {
        lock (_orderGate)
            return _bigEndian ??= bigEndian;
    }

    public void Add(TiffPlane page)
    {
        if (page.Origin is { File.PlaneCount: 1, Image.Layout.IsTiled: true } origin)
        {
            _lone = new CloudLayout(target, page, origin.File);
            return;
        }

        long[] Write(TiffPlane plane) => WriteChunks(plane.Chunks, PlaceOf(plane));
        PlacedDirectory[] directories = PlacedDirectory.Of(page, Write);
        _wasBig |= page.Origin is { File.Form.IsBig: true };
        if (page.Origin is null or { Plane: 0 })
            _directories.AddRange(directories);
    }

    public void Finish(Action<string> warn)
    {
        if (_lone is not null)
        {
            _lone.Write(classicLimit, warn);
            return;
        }

        var classic = new TiffForm(_bigEndian ?? false, IsBig: false);
        long classicLength = _end + TiffBuilder.Measure(classic, DirectoriesIn(classic));
        bool fitsClassic = !_wasBig && classicLength < classicLimit;
        if (!fitsClassic && _imageJDirectoryAt is { } front)
        {
            // ImageJ reads no BigTIFF. It finds the planes after the first by their count.
            TiffBuilder.Write(target, classic, front, DirectoriesIn(classic).Take(1), warn);
            target.Position = _end;
            return;
        }

        TiffForm form = classic with { IsBig = !fitsClassic };
        TiffBuilder.Write(target, form, _end, DirectoriesIn(form), warn);
    }

    private IEnumerable<TiffDirectory> DirectoriesIn(TiffForm form) => PlacedDirectory.Chain(_directories, form);

    /// <returns>Where each starts.</returns>
    private long[] WriteChunks(byte[][] chunks, long start)
    {
        if (target.Position != start)
            target.Position = start;
        var offsets = new long[chunks.Length];
        for (int chunk = 0; chunk < chunks.Length; chunk++)
        {
            offsets[chunk] = start;
            target.Write(chunks[chunk], 0, chunks[chunk].Length);
            start += chunks[chunk].Length;
        }

        return offsets;
    }

    /// <summary>Readers of stacks count on plain planes lying back to back, in their order.</summary>
    private long PlaceOf(TiffPlane plane)
    {
        long length = plane.Lengths.Sum();
        bool isPlain = (Compression)plane.Tags.Number(Tag.Compression, 0) == Compression.None;
        if (!isPlain || plane.Origin is not { } origin || !(origin.File.IsUniform || origin.Image.Planes > 1))
            return Reserve(length);

        bool spansFile = origin.File.IsUniform;
        object owner = spansFile ? origin.File : origin.Image;
        if (!_runs.TryGetValue(owner, out Run run))
        {
            int planes = spansFile ? origin.File.PlaneCount : origin.Image.Planes;
            long runLength = planes * length;
            bool isImageJ = spansFile && origin.File is { IsImageJ: true, Form.IsBig: false, HasAttachments: false };
            bool mayPassLimit = runLength > classicLimit / 2;
            if (isImageJ && mayPassLimit)
                ReserveImageJDirectory(origin.File, plane);
            run = new Run(Reserve(runLength), length);
            _runs[owner] = run;
        }

        long index = spansFile ? origin.Number / origin.Image.Colors.Parts : origin.Plane;
        if (length == run.PlaneLength)
            return run.Start + (index * length);

        // Only a plane with a directory of its own can differ from the others.
        if (origin.Image.Planes > 1)
            throw new InvalidOperationException("The planes of a TIFF stack are no longer alike.");
        _imageJDirectoryAt = null;
        return Reserve(length);
    }

    private void ReserveImageJDirectory(TiffFile source, TiffPlane anyPlane)
    {
        long sourceTags = TiffBuilder.Measure(source.Form, [source.Images[0].Layout.Tags]);
        long stripList = 2L * sizeof(uint) * anyPlane.Chunks.Length;
        long length = sourceTags + stripList + StorageTagBytes;
        _imageJDirectoryAt = Reserve(length + (length % 2));
    }

    private long Reserve(long length)
    {
        long start = _end;
        _end += length;
        return start;
    }

    private readonly record struct Run(long Start, long PlaneLength);
}
