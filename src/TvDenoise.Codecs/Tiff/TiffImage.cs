using TvDenoise.Imaging;

namespace TvDenoise.Codecs.Tiff;

/// <summary>One directory of a file, with the planes that follow its own without a directory.</summary>
internal sealed class TiffImage(TiffLayout layout, TiffChunks chunks, TiffColors colors)
{
    /// <summary>Tags from here on are those of single programs, such as ImageJ's.</summary>
    private const int FirstProgramTag = 50000;

    public TiffLayout Layout => layout;

    public TiffChunks Chunks => chunks;

    public TiffColors Colors => colors;

    /// <summary>In the file's chain of directories. Null for one that hangs below another.</summary>
    public int? Place { get; init; }

    /// <summary>The levels, labels and masks that go with a page.</summary>
    public List<TiffAttachment> Attachments { get; } = [];

    /// <summary>Whether its strips or tiles are all its data, and hold no places in the file.</summary>
    public bool CanBeCopied => layout.Compression != Compression.OldJpeg && Planes == 1;

    public bool LosesSubDirectories =>
        layout.Tags.Has(Tag.SubDirectories) && !Attachments.Exists(other => other.Image.Place is null);

    public int Planes { get; private set; } = 1;

    /// <summary>Whether it was taken out of a stack, and still has the stack's description.</summary>
    public bool IsCutFromStack { get; private set; }

    /// <summary>The tags that can be written again.</summary>
    public TiffDirectory KeptTags { get; set; } = new(layout.Tags.BigEndian);

    /// <summary>For an attachment, the tags that go with a copy of its strips or tiles.</summary>
    public TiffDirectory? TagsOfCopy { get; set; }

    public long PageCount => (long)Planes * colors.Parts;

    /// <summary>ImageJ, tifffile and MetaMorph write stacks with one directory, and a count.</summary>
    /// <param name="isAlone">Whether the file has no other directory.</param>
    /// <param name="roomAt">The bytes from an offset up to the next directory or value.</param>
    public void CountPlanes(FileBytes file, bool isAlone, Func<long, long> roomAt)
    {
        long metaMorphPlanes = isAlone ? MetaMorph.PlaneCount(layout.Tags) : 1;
        double claimed = Math.Max(metaMorphPlanes, DescribedPlanes(isAlone));
        if (claimed <= 1)
            return;
        if (metaMorphPlanes > 1 && layout.Compression != Compression.None)
            throw Fail.Unsupported("A compressed MetaMorph stack");

        long start = chunks.Extents[0].Start;
        long room = roomAt(start);
        double needed = claimed * chunks.StoredBytes;
        if (chunks.IsOneBlock && needed <= room)
        {
            Planes = (int)Math.Min(claimed, int.MaxValue);
            return;
        }

        // A page that was copied out of a stack is followed by its directory, or by nothing.
        bool reachesEnd = chunks.IsOneBlock && start + room == file.Length;
        bool hasMoreBytes = room > chunks.StoredBytes + 1;
        bool countMayBeStale = Description.Of(layout.Tags)
            .Any(description => description is { IsShape: true, IsTruncatedShape: false });
        bool breaksOff = reachesEnd && hasMoreBytes && !countMayBeStale;
        Fail.Unless(!breaksOff, Fail.EndsEarly);
        IsCutFromStack = true;
    }

    public PageMetadata MetadataOf(TiffOrigin origin)
    {
        TiffDirectory tags = KeptTags;
        TiffDirectory exif = tags.Where(Tag.IsExif);
        exif.ChangeDescriptions(entry => new Description(entry).IsStructural ? null : entry);
        return new PageMetadata
        {
            Icc = tags.Data(Tag.Icc),
            DeferredExif = exif.Entries.Count > 0 ? () => TiffBuilder.Single(exif) : null,
            Xmp = tags.Data(Tag.Xmp),
            Iptc = tags.Data(Tag.Iptc),
            Resolution = tags.Resolution,
            LookUp = colors.LookUp,
            Native = origin,
            NativeOnly = [.. NameNativeTags()],
        };
    }

    private double DescribedPlanes(bool isAlone)
    {
        double pageSamples = (double)layout.Width * layout.Height * layout.Samples;
        double PlanesIn(Description description)
        {
            if (description.IsImageJ && isAlone)
                return description.ImageJNumber("images") ?? 1;
            bool countsPlanes = isAlone ? description.IsShape : description.IsTruncatedShape;
            return countsPlanes ? description.ShapeSamples() / pageSamples : 1;
        }

        return Math.Floor(Description.Of(layout.Tags).Select(PlanesIn).DefaultIfEmpty(1).Max());
    }

    private IEnumerable<string> NameNativeTags()
    {
        if (Description.Of(KeptTags).Any(text => text.IsStructural && !text.IsBareShape))
            yield return "the description of its axes";
        if (Attachments.Exists(other => other.IsLevel))
            yield return "the levels of its pyramid";
        if (Attachments.Exists(other => !other.IsLevel))
            yield return "its label, overview or mask";
        if (KeptTags.Has(Tag.GeoKeys))
            yield return "the GeoTIFF tags";
        if (KeptTags.Has(Tag.GdalNoData))
            yield return "the no-data value";
        if (KeptTags.Entries.Keys.Any(tag => tag > FirstProgramTag || MetaMorph.IsOwnTag(tag)))
            yield return "private TIFF tags";
    }
}

/// <summary>Where in its TIFF file a page was.</summary>
/// <param name="Number">Among all pages of the file.</param>
/// <param name="Plane">Among the planes of its directory.</param>
/// <param name="Part">Among the pages that the channels of its plane became.</param>
internal sealed record TiffOrigin(TiffFile File, TiffImage Image, int Number, int Plane, int Part)
{
    public IReadOnlyList<LoadedAttachment> Attachments { get; init; } = [];

    /// <summary>Of its plane, if that has attachments.</summary>
    public Page[] PartsAsRead { get; init; } = [];
}
