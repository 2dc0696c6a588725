namespace TvDenoise.Codecs.Tiff;

/// <summary>A directory's tags and its packed strips.</summary>
/// <param name="Number">Of its first page.</param>
/// <param name="Origin">Null unless the output has the pages that the source had.</param>
internal sealed record TiffPlane(int Number, TiffDirectory Tags, byte[][] Strips, TiffOrigin? Origin);

/// <summary>Lays out a TIFF file: the strips as they come, and the directories at the end.</summary>
/// <remarks>Only then is the length known, which decides between classic TIFF and BigTIFF.</remarks>
/// <param name="classicLimit">The longest file that offsets of 32 bits can serve.</param>
internal sealed class TiffOutput(Stream target, long classicLimit = uint.MaxValue)
{
    /// <summary>More than the tags on a page's storage take, the list of its strips apart.</summary>
    private const int StorageTagBytes = 4096;

    private readonly SortedDictionary<int, Directory> _directories = [];

    /// <summary>The room for planes that must follow each other, by their file or directory.</summary>
    private readonly Dictionary<object, Run> _runs = [];

    private readonly object _orderGate = new();
    private bool? _bigEndian;
    private bool _wasBig;
    private long _end = TiffForm.LongestHeader;

    /// <summary>Where ImageJ's one directory goes, should the file pass the limit.</summary>
    private long? _imageJDirectoryAt;

    /// <summary>The first page to ask gives the file its byte order.</summary>
    public bool SettleByteOrder(bool bigEndian)
    {
        lock (_orderGate)
            return _bigEndian ??= bigEndian;
    }

    public void Add(TiffPlane plane)
    {
        long[] lengths = Array.ConvertAll(plane.Strips, strip => strip.LongLength);
        long start = PlaceOf(plane, lengths.Sum());
        if (target.Position != start)
            target.Position = start;
        foreach (byte[] strip in plane.Strips)
            target.Write(strip, 0, strip.Length);

        _wasBig |= plane.Origin is { File.Form.IsBig: true };
        if (plane.Origin is null or { Plane: 0 })
            _directories.Add(plane.Number, new Directory(plane.Tags, start, lengths));
    }

    public void Finish(Action<string> warn)
    {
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

    private IEnumerable<TiffDirectory> DirectoriesIn(TiffForm form) =>
        _directories.Values.Select(directory => directory.In(form));

    /// <summary>Readers of stacks count on plain planes lying back to back, in their order.</summary>
    private long PlaceOf(TiffPlane plane, long length)
    {
        if (plane.Origin is not { } origin || !(origin.File.IsUniform || origin.Image.Planes > 1))
            return Reserve(length);

        bool spansFile = origin.File.IsUniform;
        object owner = spansFile ? origin.File : origin.Image;
        if (!_runs.TryGetValue(owner, out Run run))
        {
            int planes = spansFile ? origin.File.PlaneCount : origin.Image.Planes;
            long runLength = planes * length;
            bool isImageJ = spansFile && origin.File is { IsImageJ: true, Form.IsBig: false };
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
        long stripList = 2L * sizeof(uint) * anyPlane.Strips.Length;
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

    private sealed record Directory(TiffDirectory Tags, long Start, long[] StripLengths)
    {
        public TiffDirectory In(TiffForm form)
        {
            var offsets = new long[StripLengths.Length];
            offsets[0] = Start;
            for (int strip = 1; strip < offsets.Length; strip++)
                offsets[strip] = offsets[strip - 1] + StripLengths[strip - 1];
            Tags.Set(Tag.StripOffsets, form.OffsetType, offsets);
            Tags.Set(Tag.StripLengths, TiffEntry.Long, StripLengths);
            return Tags;
        }
    }
}
