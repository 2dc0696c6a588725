using System.Globalization;
using TvDenoise.Imaging;

namespace TvDenoise.Codecs.Tiff;

/// <summary>Makes the tags of a page that is to be written, but for those on its storage.</summary>
internal sealed class OutputTags(Page page, StoredForm form, Action<string> warn)
{
    private readonly PageMetadata _metadata = PageMetadata.Of(page);

    /// <summary>For a page from another format.</summary>
    public TiffDirectory FromMetadata()
    {
        TiffDirectory exif = ExifBlock.Parse(_metadata.Exif, warn) ?? new(bigEndian: false);
        TiffDirectory tags = exif.Where(tag => !Tag.DescribesStorage(tag));
        tags.ChangeDescriptions(WithoutStructure);
        if (_metadata.Resolution is { } resolution)
            tags.SetResolution(resolution);
        SetBytes(tags, Tag.Icc, TiffEntry.Undefined, _metadata.IccFor(form.IsColor, warn));
        SetBytes(tags, Tag.Xmp, TiffEntry.Byte, _metadata.Xmp);
        SetBytes(tags, Tag.Iptc, TiffEntry.Undefined, _metadata.Iptc);
        return tags;
    }

    /// <summary>The tags that the page had, made true of its samples now.</summary>
    /// <param name="keepsItsPlace">Whether the output has the pages that the source had.</param>
    public TiffDirectory FromSource(TiffImage source, bool keepsItsPlace)
    {
        TiffDirectory tags = source.KeptTags.Copy();
        TiffLayout before = source.Layout;
        if (!keepsItsPlace)
            ForgetStack(tags);
        if (form.Samples != before.Samples)
            tags.ChangeDescriptions(entry => ForOtherChannels(entry, before));
        if (page.Type != before.Type)
            FollowDepth(tags);
        if (form.Jpeg is not null || before.Compression.IsJpeg())
            tags.ChangeDescriptions(ForOtherCoding);
        if (page.IsReduced || form.IsColor != (before.Colors > 1 || before.Photometric == Photometric.Palette))
            SetBytes(tags, Tag.Icc, TiffEntry.Undefined, _metadata.IccFor(form.IsColor, warn));

        // ImageJ gives deeper pages a table of 256 colours too, without calling it a palette.
        bool hasSpareTable = before.Photometric != Photometric.Palette && before.Tags.Has(Tag.ColorMap);
        if (hasSpareTable && !page.IsReduced && !form.IsColor && before.Colors == 1)
            tags.Entries[Tag.ColorMap] = before.Tags.Entries[Tag.ColorMap];
        return tags;
    }

    private static void SetBytes(TiffDirectory tags, int tag, int type, byte[]? data)
    {
        if (data is { Length: > 0 })
            tags.Entries[tag] = new TiffEntry(type, data);
        else
            tags.Entries.Remove(tag);
    }

    private void ForgetStack(TiffDirectory tags)
    {
        tags.ChangeDescriptions(WithoutStructure);
        if (tags.Remove(MetaMorph.IsOwnTag))
            warn("MetaMorph's tags describe other pages, and were left out.");
    }

    private TiffEntry? WithoutStructure(TiffEntry entry)
    {
        var description = new Description(entry);
        if (!description.IsStructural)
            return entry;
        if (!description.IsBareShape)
            warn("The description of the old pages and channels was left out.");
        return null;
    }

    private TiffEntry? ForOtherChannels(TiffEntry entry, TiffLayout before)
    {
        var description = new Description(entry);
        if (description.IsImageJ)
            return entry;
        bool gainedColor = before.Samples == 1 && form.Samples == 3;
        if (description.IsShape && gainedColor)
            return description.WithColorAxis();
        return WithoutStructure(entry);
    }

    private TiffEntry ForOtherCoding(TiffEntry entry)
    {
        var description = new Description(entry);
        string coding = form.Jpeg is { } jpeg ? $"JPEG/YCC Q={jpeg.Quality}" : $"{form.Compression}/RGB";
        return description.IsAperio ? description.WithAperioCoding(coding) : entry;
    }

    private void FollowDepth(TiffDirectory tags)
    {
        tags.ChangeDescriptions(ForOtherDepth);
        if (tags.Remove(tag => Tag.DependsOnDepth(tag) || tag == Tag.GdalMetadata))
            warn("The tags on the scale of the old bit depth were left out.");

        if (page.NoData is { } noData)
        {
            double stored = form.IsInverted ? page.Type.MaxLevel - noData : noData;
            string text = stored.ToString(CultureInfo.InvariantCulture) + '\0';
            SetBytes(tags, Tag.GdalNoData, TiffEntry.Ascii, Bytes.Ascii(text));
        }
        else if (tags.Entries.Remove(Tag.GdalNoData))
        {
            warn("The no-data value does not apply to the new bit depth, and was left out.");
        }
    }

    private TiffEntry ForOtherDepth(TiffEntry entry)
    {
        var description = new Description(entry);
        if (description.IsOme)
            return description.WithOmeType(page.Type);
        if (!description.IsImageJ)
            return entry;

        TiffEntry unscaled = description.WithoutImageJScale();
        if (unscaled != entry)
            warn("ImageJ's display range and value scale for the old bit depth were left out.");
        return unscaled;
    }
}
