namespace TvDenoise.Codecs.Tiff;

/// <summary>Picks the tags that stay true when the samples are new and lie elsewhere.</summary>
internal sealed class KeptTags(UnreadData unread, Action<string> warn)
{
    private const string StatisticsPattern = @"[ ]*<Item name=""STATISTICS_[^<]*</Item>\n?";

    private const int MicroManagerMarkAt = 8;
    private const int MicroManagerMark = 54773648;
    private const int ScanImageMarkAt = 16;
    private const int ScanImageMark = 117637889;

    /// <summary>Pages that share GDAL's metadata go on sharing it.</summary>
    private readonly Dictionary<byte[], TiffEntry> _withoutStatistics = [];

    /// <summary>Some programs put blocks of their own right after the header.</summary>
    public void WarnOfHeaderBlocks(FileBytes file)
    {
        byte[] head = file.Head(ScanImageMarkAt + sizeof(int));
        bool Has(int mark, int at) => head.Has(Bytes.Little(mark, sizeof(int)), at);
        if (Has(MicroManagerMark, MicroManagerMarkAt))
            warn("Micro-Manager's summary, index and display settings were left out.");
        if (Has(ScanImageMark, ScanImageMarkAt))
            warn("ScanImage's header was left out.");
    }

    public TiffDirectory Of(TiffImage image)
    {
        TiffDirectory source = image.Layout.Tags;
        TiffDirectory tags = source.Where(tag => Keeps(source, tag));
        if (image.Layout.Photometric == Photometric.Cmyk)
        {
            bool hadProfile = tags.Entries.Remove(Tag.Icc);
            warn(hadProfile
                ? "CMYK was converted to RGB without its ICC profile, which was left out."
                : "CMYK was converted to RGB.");
        }

        if (!image.Colors.KeepsValues && tags.Entries.Remove(Tag.GdalNoData))
            warn("The no-data value does not apply to the converted colours, and was left out.");
        if (tags.Entries.TryGetValue(Tag.GdalMetadata, out TiffEntry? metadata))
            tags.Entries[Tag.GdalMetadata] = WithoutStatistics(metadata);
        if (image.IsCutFromStack)
        {
            warn("Its description counts pages that it does not have. That count was left out.");
            tags.ChangeDescriptions(WithoutPageCount);
        }

        return tags;
    }

    /// <summary>For a directory whose strips or tiles are copied as they are.</summary>
    public TiffDirectory OfCopy(TiffDirectory source) =>
        source.Where(tag => Tag.DescribesStorage(tag) ? !Tag.LocatesStorage(tag) : Keeps(source, tag));

    private static TiffEntry? WithoutPageCount(TiffEntry entry) => new Description(entry) switch
    {
        { IsImageJ: true } imageJ => imageJ.WithoutImageJStack(),
        { IsShape: true } => null,
        _ => entry,
    };

    /// <summary>For the tags that are known to hold offsets or copies of the old samples.</summary>
    private static string? LossOf(int tag) => tag switch
    {
        Tag.PhotoshopLayers => "Photoshop's layers were left out, so the picture is flattened.",
        Tag.SketchBookLayers => "SketchBook's layers were left out, so the picture is flattened.",
        Tag.Zeiss => "Zeiss's LSM block was left out.",
        Tag.OlympusSis or Tag.OlympusIni => "Olympus's SIS block was left out.",
        Tag.Tvips => "The TVIPS block was left out.",
        Tag.DngPrivateData => "The camera's private data was left out.",
        Tag.HamamatsuFormat or Tag.HamamatsuBlockOffsets =>
            "Hamamatsu's layout (NDPI) cannot be written, so slide viewers will not open the result.",
        _ => null,
    };

    private bool Keeps(TiffDirectory tags, int tag)
    {
        if (LossOf(tag) is { } loss)
        {
            warn(loss);
            return false;
        }

        if (Tag.DescribesStorage(tag))
            return false;
        if (!IsOffset(tags, tag))
            return true;
        warn($"The private tag {tag} points to data that cannot be moved, and was left out.");
        return false;
    }

    /// <summary>Nothing marks a vendor's number as an offset, but it leads to unread data.</summary>
    private bool IsOffset(TiffDirectory tags, int tag)
    {
        TiffEntry entry = tags.Entries[tag];
        if (entry.Type is TiffEntry.Directory or TiffEntry.Directory8)
            return true;
        bool isVendors = tag >= Tag.FirstPrivate && tag != Tag.Iptc && !MetaMorph.IsOwnTag(tag);
        bool couldBeOffset = entry is { Type: TiffEntry.Long or TiffEntry.Long8, Child: null };
        return isVendors && couldBeOffset && unread.IsAt(tags.Number(tag, 0));
    }

    private TiffEntry WithoutStatistics(TiffEntry metadata)
    {
        if (!_withoutStatistics.TryGetValue(metadata.Data, out TiffEntry? kept))
        {
            kept = Description.Replace(metadata, StatisticsPattern, "");
            _withoutStatistics[metadata.Data] = kept;
        }

        if (kept.Data != metadata.Data)
            warn("GDAL's statistics describe the old samples, and were left out.");
        return kept;
    }
}
