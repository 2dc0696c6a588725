using TvDenoise.Imaging;

namespace TvDenoise.Codecs;

/// <summary>Fits a page to a format, with a warning for each thing that it cannot hold.</summary>
internal static class PageFitter
{
    /// <param name="source">The format that the page was read from, if any.</param>
    public static Page Fit(Page page, Codec? source, Codec codec, WriteContext context)
    {
        RequireSizeFits(page, codec);
        page = page.IsReduced ? WithoutTones(page) : page;
        page = FitLookUp(page, codec, context.Warn);
        page = FitMetadata(page, codec, isConverting: source != codec, context.Warn);
        page = FitAlpha(page, codec, context);
        return FitDepth(page, codec, context.Warn);
    }

    private static void RequireSizeFits(Page page, Codec codec)
    {
        if (Math.Max(page.Width, page.Height) <= codec.LongestSide)
            return;
        throw new TvException(
            TvErrorId.WriteFailed,
            $"{codec.Name} holds at most {codec.LongestSide} pixels a side, and the picture is "
            + $"{page.Width} x {page.Height}. Use PNG or TIFF.");
    }

    /// <summary>Black and white needs no profile and no table, so they go without a warning.</summary>
    private static Page WithoutTones(Page page)
    {
        var metadata = PageMetadata.Of(page);
        bool wasShownInverted = metadata.LookUp?.Colors.Sum(entries => entries[0] - entries[^1]) > 0;
        page = wasShownInverted ? page.Inverted() : page;
        return page with { Metadata = metadata with { Icc = null, LookUp = null } };
    }

    private static Page FitLookUp(Page page, Codec codec, Action<string> warn)
    {
        if (page.Metadata is not PageMetadata { LookUp: { } table } metadata)
            return page;
        bool indexesTable = !page.IsColor && page.Type.MaxLevel == table.Count - 1;
        if (indexesTable && page.Alpha is null && codec.Holds.HasFlag(Holds.LookUp))
            return page;

        page = page with { Metadata = metadata with { LookUp = null } };

        // A page that was given more bits stays one channel.
        bool showsItsColors = indexesTable || (table.IsGrey && !page.IsColor);
        if (showsItsColors && !table.IsTint)
            return table.Apply(page);
        warn("The look-up table for display was left out.");
        return page;
    }

    private static Page FitMetadata(Page page, Codec codec, bool isConverting, Action<string> warn)
    {
        var metadata = PageMetadata.Of(page);
        List<string> lost = isConverting ? [.. metadata.NativeOnly] : [];
        void Check(bool isPresent, Holds kind, string name)
        {
            if (isPresent && (codec.Holds & kind) == 0)
                lost.Add(name);
        }

        string exifName = page.Orientation == 1 ? "EXIF" : "EXIF with its orientation";
        Check(metadata.Icc is not null, Holds.Icc, "the ICC profile");
        Check(metadata.HasExif, Holds.Exif, exifName);
        Check(metadata.Xmp is not null, Holds.Xmp, "XMP");
        Check(metadata.Iptc is not null, Holds.Iptc, "IPTC");
        Check(metadata.Resolution is not null, Holds.Resolution | Holds.Exif, "the resolution");
        if (lost.Count > 0)
            warn($"Left out, since {codec.Name} has no place for it: {string.Join(", ", lost)}.");

        if (!isConverting)
            return page with { Metadata = metadata };
        return page with { Metadata = metadata with { Native = null }, NoData = null };
    }

    private static Page FitAlpha(Page page, Codec codec, WriteContext context)
    {
        if (page.Alpha is null || codec.Holds.HasFlag(Holds.Alpha))
            return page;
        context.Warn($"{codec.Name} holds no alpha, so the picture was laid on white.");
        return page.OnWhite(context.Workers);
    }

    private static Page FitDepth(Page page, Codec codec, Action<string> warn)
    {
        SampleType type = codec.TypeFor(page);
        bool widensSmallDepth = page.Type.BitDepth < 8 && type.MaxLevel >= page.Type.MaxLevel;
        if (type != page.Type && !widensSmallDepth)
        {
            warn(
                $"{codec.Name} cannot keep the bit depth: "
                + $"{page.Type} samples were scaled to {type} ones.");
        }

        return page.ConvertTo(type);
    }
}
