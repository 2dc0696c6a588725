using TvDenoise.Imaging;

namespace TvDenoise.Codecs;

/// <summary>Fits a picture to a format, with a warning for each thing that the format cannot hold, and encodes it.</summary>
internal static class ImageWriter
{
    /// <summary>The format that a picture is saved in when none is asked for.</summary>
    public static Codec FormatOf(TvImage image) => (image.Metadata as SourceFormat)?.Codec ?? Formats.ByExtension(image.Name) ?? Formats.Png;

    /// <summary>What of its file the picture does not have.</summary>
    public static IReadOnlyList<string> LossesOf(TvImage image) => (image.Metadata as SourceFormat)?.Losses ?? [];

    public static void Write(TvImage image, Codec codec, Stream target, WriteContext context)
    {
        var said = new HashSet<string>();
        void Warn(string warning)
        {
            if (said.Add(warning))
                context.Warn(warning);
        }

        foreach (string loss in LossesOf(image))
            Warn(loss);
        IEnumerable<Page> pages = image.Pages;
        if (image.PageCount > 1 && !codec.Holds.HasFlag(Holds.Pages))
        {
            Warn($"{codec.Name} holds one page, so only the first of {image.PageCount} pages was saved.");
            pages = pages.Take(1);
        }

        bool converting = (image.Metadata as SourceFormat)?.Codec != codec;
        WriteContext once = context with { Warn = Warn };
        codec.Write(image.With([.. pages.Select(page => FitSamples(FitMetadata(page, codec, converting, Warn), codec, once))]), target, once);
    }

    private static Page FitSamples(Page page, Codec codec, WriteContext context)
    {
        if (Math.Max(page.Width, page.Height) > codec.LongestSide)
            throw new TvException(TvErrorId.WriteFailed, $"{codec.Name} holds at most {codec.LongestSide} pixels a side, and the picture is {page.Width} x {page.Height}. Use PNG or TIFF.");
        if (page.Alpha is not null && !codec.Holds.HasFlag(Holds.Alpha))
        {
            context.Warn($"{codec.Name} holds no alpha, so the picture was laid on white.");
            page = page.OnWhite(context.Workers);
        }

        // Fewer than 8 bits widen without any loss.
        SampleType type = codec.TypeFor(page);
        if (type != page.Type && (page.Type.BitDepth >= 8 || type.MaxLevel < page.Type.MaxLevel))
            context.Warn($"{codec.Name} cannot keep the bit depth: {page.Type} samples were scaled to {type} ones.");
        return page.ConvertTo(type);
    }

    private static Page FitMetadata(Page page, Codec codec, bool converting, Action<string> warn)
    {
        var metadata = PageMetadata.Of(page);
        List<string> lost = converting ? [.. metadata.NativeOnly] : [];
        void Check(object? value, Holds kind, string name)
        {
            if (value is not null && (codec.Holds & kind) == 0)
                lost.Add(name);
        }

        Check(metadata.Icc, Holds.Icc, "the ICC profile");
        Check(metadata.Exif, Holds.Exif, page.Orientation == 1 ? "EXIF" : "EXIF with its orientation");
        Check(metadata.Xmp, Holds.Xmp, "XMP");
        Check(metadata.Iptc, Holds.Iptc, "IPTC");
        Check(metadata.Resolution, Holds.Resolution | Holds.Exif, "the resolution");
        if (lost.Count > 0)
            warn($"Left out, since {codec.Name} has no place for it: {string.Join(", ", lost)}.");
        return page with { Metadata = converting ? metadata with { Native = null } : metadata };
    }
}
