using TvDenoise.Imaging;

namespace TvDenoise.Codecs.Tiff;

/// <summary>All that a TIFF file's directories say, checked against the file.</summary>
internal sealed class TiffFile
{
    private readonly List<TiffImage> _images;
    private readonly TiffDirectory _first;

    public TiffFile(FileBytes file, Action<string> warn)
    {
        var parser = new TiffParser(file, warn);
        List<TiffDirectory> directories = [.. parser.Pages()];
        Fail.Unless(directories.Count > 0, "it has no pages");
        Form = parser.Form;
        _first = directories[0];
        IsImageJ = Description.Of(_first).Any(description => description.IsImageJ);
        _images = new TiffImageReader(file, parser, directories, warn).Pages();
        AccountForSamples(file, parser.Coverage, warn);
        if (CloudLayout.FindGdalHeader(file, Form) is { } header)
        {
            HasGdalHeader = true;
            parser.Coverage.Add(header.Start, header.Length);
        }

        PageCount = (int)_images.Sum(image => image.PageCount);
        PlaneCount = _images.Sum(image => image.Planes);
        IsUniform = _images.TrueForAll(image => IsPlainLike(image, _images[0]));

        var unread = new UnreadData(file, parser.Coverage);
        var keptTags = new KeptTags(unread, warn);
        keptTags.WarnOfHeaderBlocks(file);
        foreach (TiffImage image in _images.Concat(Attachments.Where(other => other.IsLevel).Select(ImageOf)))
            image.KeptTags = keptTags.Of(image);
        foreach (TiffImage image in Attachments.Select(ImageOf))
            image.TagsOfCopy = keptTags.OfCopy(image.Layout.Tags);
        if (AllImages.Any(image => image.LosesSubDirectories))
            warn("The pictures below its pages (SubIFDs) cannot be read, and were left out.");
        UnreadBytes = unread.Beyond(StoredBytes / PlaneCount);
    }

    public TiffForm Form { get; }

    /// <summary>The directories that are pages.</summary>
    public IReadOnlyList<TiffImage> Images => _images;

    public int PageCount { get; }

    public int PlaneCount { get; }

    public bool IsImageJ { get; }

    /// <summary>Whether GDAL marked it as cloud-optimised.</summary>
    public bool HasGdalHeader { get; }

    public bool HasAttachments => Attachments.Any();

    /// <summary>Whether it is a pyramid or a slide that its result would not be.</summary>
    public bool CannotBeRewritten =>
        _first.Has(Tag.HamamatsuFormat) || AllImages.Any(image => image.LosesSubDirectories);

    /// <summary>Whether all planes are plain and alike, so that each has a known place.</summary>
    public bool IsUniform { get; }

    /// <summary>What was never accounted for, if it is a page's worth or more.</summary>
    public long UnreadBytes { get; }

    /// <summary>Of all planes. It passes the file's length only when they share strips.</summary>
    public double StoredBytes => _images.Sum(image => (double)image.Planes * image.Chunks.StoredBytes);

    private IEnumerable<TiffAttachment> Attachments => _images.SelectMany(page => page.Attachments);

    private IEnumerable<TiffImage> AllImages => _images.Concat(Attachments.Select(ImageOf));

    public StackLayout? ReadStack()
    {
        int[] directories = [.. _images.SelectMany(page => Enumerable.Range(page.Place!.Value, page.Planes))];
        StackLayout? layout = new StackDescription(_first, directories).Layout();
        int parts = _images[0].Colors.Parts;
        if (_images.Exists(image => image.Colors.Parts != parts))
            return StackDescription.Unclear;
        return parts == 1 ? layout : StackDescription.Split(layout, PlaneCount, parts);
    }

    private static TiffImage ImageOf(TiffAttachment attachment) => attachment.Image;

    private static bool IsPlainLike(TiffImage image, TiffImage first) =>
        image.Layout is { Compression: Compression.None, IsTiled: false }
        && image.Planes == first.Planes
        && image.Colors.Parts == first.Colors.Parts
        && image.Colors.InfoOf(0) == first.Colors.InfoOf(0);

    private void AccountForSamples(FileBytes file, Coverage coverage, Action<string> warn)
    {
        var metaMorph = new MetaMorph(file, coverage, warn);
        foreach (TiffImage image in AllImages)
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
}
