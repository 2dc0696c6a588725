using TvDenoise.Imaging;

namespace TvDenoise.Codecs;

/// <summary>TIFF and BigTIFF. A page is written back in its byte order with all its tags, save those on how its samples were stored.</summary>
internal sealed class TiffCodec() : Codec("TIFF", Holds.Everything, ".tif", ".tiff", ".btf")
{
    private const int StripBytes = 1 << 18;

    /// <summary>Half of what offsets of 32 bits can reach, since LZW can grow noise by half.</summary>
    private const double LargestClassic = 2e9;

    public override bool Recognizes(byte[] head) => TiffParser.IsTiff(head);

    public override ImageSize Measure(FileBytes file)
    {
        List<TiffLayout> layouts = Layouts(new TiffParser(file));
        ImageSize size = layouts.Select(layout => layout.ImageSize).Aggregate((a, b) => a + b);
        return size with { Pixels = size.Pixels * PagesPerDirectory(layouts) };
    }

    public override Decoded Read(FileBytes file, Workers workers)
    {
        var parser = new TiffParser(file);
        List<TiffLayout> layouts = Layouts(parser);
        var description = new StackDescription(layouts[0].Tags);
        var pages = new List<Page>();
        var losses = new List<string>();
        foreach (TiffLayout layout in layouts)
        {
            for (long index = 0, count = (long)PagesPerDirectory(layouts); index < count; index++)
            {
                Channel[] stored = TiffSamples.Read(file, layout, index * layout.RowLength * layout.Height, workers);
                Page page = TiffColors.Interpret(layout, stored, keepIndices: description.IsImageJ);
                pages.Add(page with { Metadata = MetadataOf(layout, parser.IsBig, index == 0), Orientation = layout.Tags.Orientation });
            }

            if (layout.Photometric == TiffLayout.Cmyk)
                losses.Add($"CMYK was converted to RGB{(layout.Tags.Data(Tag.Icc) is null ? "" : " without its ICC profile, which was left out")}.");
            if (layout.Tags.Data(Tag.SubDirectories) is not null)
                losses.Add("The reduced copies of its pages (SubIFDs) were left out.");
            if (layout.Tags.Data(Tag.Zeiss) is not null)
                losses.Add("Zeiss's LSM block was left out.");
        }

        return new Decoded(pages, losses, description.Layout(pages.Count));
    }

    /// <summary>Odd depths, which few readers take, are kept only where they came from a TIFF.</summary>
    public override SampleType TypeFor(Page page) =>
        page.Type.MaxLevel is 1 or byte.MaxValue or ushort.MaxValue || PageMetadata.Of(page).Native is Source ? page.Type : SampleType.Unsigned(page.Type.BitDepth > 8 ? 16 : 8);

    public override void Write(TvImage image, Stream target, WriteContext context)
    {
        TiffDirectory[] directories = [.. image.Pages.Select(page => TagsOf(page, context.Warn))];
        int listed = PageMetadata.Of(image.Pages[^1]).Native is Source { HasDirectory: false } ? 1 : image.PageCount;
        bool big = PageMetadata.Of(image.Pages[0]).Native is Source { IsBig: true }
            || image.Pages.Take(listed).Sum(page => (double)page.PixelCount * page.ChannelCount * page.Type.BitDepth / 8) > LargestClassic;
        var builder = new TiffBuilder(target, directories[0].BigEndian, big);
        for (int index = 0; index < directories.Length; index++)
            WriteSamples(image.Pages[index], directories[index], builder, context.Workers);
        builder.Finish([.. directories.Take(listed)]);
    }

    private static List<TiffLayout> Layouts(TiffParser parser)
    {
        List<TiffLayout> layouts = [.. parser.Pages().Select(tags => new TiffLayout(tags))];
        Fail.Unless(layouts.Count > 0, "it has no pages");
        return layouts;
    }

    private static double PagesPerDirectory(List<TiffLayout> layouts) =>
        layouts is [{ Compression: TiffCompression.None, IsTiled: false } only] && only.ChunkSamples == only.Samples ? Math.Max(1, new StackDescription(only.Tags).ImageJPages) : 1;

    private static PageMetadata MetadataOf(TiffLayout layout, bool big, bool ownsTags)
    {
        TiffDirectory tags = layout.Tags.Where(tag => ownsTags && !Tag.DescribesStorage(tag) && (tag != Tag.Icc || layout.Photometric != TiffLayout.Cmyk));
        TiffDirectory exif = tags.Where(Tag.IsExif);
        return new PageMetadata
        {
            Icc = tags.Data(Tag.Icc),
            Exif = exif.Entries.Count > 0 ? TiffBuilder.Single(exif) : null,
            Xmp = tags.Data(Tag.Xmp),
            Iptc = tags.Data(Tag.Iptc),
            Resolution = tags.Resolution,
            Native = new Source(tags, layout, big, ownsTags),
            NativeOnly = tags.Data(Tag.GeoKeys) is not null ? ["the GeoTIFF tags"] : tags.Entries.Keys.Any(tag => tag > 50000) ? ["private TIFF tags"] : [],
        };
    }

    private static TiffDirectory TagsOf(Page page, Action<string> warn)
    {
        var metadata = PageMetadata.Of(page);
        if (metadata.Native is Source source)
            return source.Tags.Where(_ => true);
        TiffDirectory? exif = ExifBlock.Parse(metadata.Exif);
        if (exif is null && metadata.Exif is not null)
            warn("The EXIF is damaged, and was left out.");
        TiffDirectory tags = exif?.Where(tag => !Tag.DescribesStorage(tag)) ?? new TiffDirectory(bigEndian: false);
        if (metadata.Resolution is { } resolution)
            tags.SetResolution(resolution);
        foreach (var (tag, type, data) in new[] { (Tag.Icc, TiffEntry.Undefined, metadata.IccFor(page.IsColor, warn)), (Tag.Xmp, TiffEntry.Byte, metadata.Xmp), (Tag.Iptc, TiffEntry.Undefined, metadata.Iptc) })
        {
            if (data is { Length: > 0 })
                tags.Entries[tag] = new TiffEntry(type, data);
        }

        return tags;
    }

    /// <summary>The source's own, if it loses nothing and suits the page.</summary>
    private static int CompressionFor(Page page, TiffLayout? source) => source?.Compression switch
    {
        TiffCompression.None or TiffCompression.Lzw or TiffCompression.PackBits => (int)source.Compression,
        null or TiffCompression.Huffman or TiffCompression.Group3 or TiffCompression.Group4 when page is { ChannelCount: 1, Type.BitDepth: 1 } =>
            source?.Compression == TiffCompression.Group3 ? TiffCompression.Group3 : TiffCompression.Group4,
        _ => TiffCompression.Deflate,
    };

    private static void WriteSamples(Page page, TiffDirectory tags, TiffBuilder builder, Workers workers)
    {
        TiffLayout? source = (PageMetadata.Of(page).Native as Source)?.Layout;
        int compression = CompressionFor(page, source), count = page.ChannelCount;
        long photometric = page.IsColor ? TiffLayout.Rgb
            : source is { Colors: 1 } && source.Type == page.Type ? source.Photometric
            : TiffCompression.IsFax(compression) ? TiffLayout.WhiteIsZero : TiffLayout.BlackIsZero;
        long alpha = source?.Photometric is null or TiffLayout.Cmyk or TiffLayout.Palette ? TiffLayout.StraightAlpha : source.Tags.Number(Tag.ExtraSamples, TiffLayout.StraightAlpha);
        bool predict = compression is TiffCompression.Lzw or TiffCompression.Deflate && page.Type.BitDepth is 8 or 16 && source?.Predictor != 1;

        Channel[] channels = TiffColors.Store(page, photometric, alpha);
        var rows = new SampleRows(page.Type.BitDepth, tags.BigEndian);
        int length = checked((int)rows.Length(page.Width, count));
        int stripRows = TiffCompression.IsFax(compression) ? page.Height : Math.Clamp(StripBytes / length, 1, page.Height);
        var strips = new byte[((page.Height - 1) / stripRows) + 1][];
        workers.For(strips.Length, strip =>
        {
            int height = Math.Min(stripRows, page.Height - (strip * stripRows));
            var samples = new byte[height * length];
            for (int y = 0; y < height; y++)
            {
                rows.Pack(channels, ((strip * stripRows) + y) * page.Width, page.Width, samples.AsSpan(y * length, length));
                if (predict)
                    TiffSamples.ApplyPredictor(samples.AsSpan(y * length, length), rows, count);
            }

            strips[strip] = TiffCompression.Pack(compression, samples, page.Width, height);
        });

        tags.Set(Tag.Width, TiffEntry.Long, page.Width);
        tags.Set(Tag.Height, TiffEntry.Long, page.Height);
        tags.Set(Tag.BitsPerSample, TiffEntry.Short, [.. Enumerable.Repeat<long>(page.Type.BitDepth, count)]);
        tags.Set(Tag.Compression, TiffEntry.Short, compression);
        tags.Set(Tag.Photometric, TiffEntry.Short, photometric);
        tags.Set(Tag.SamplesPerPixel, TiffEntry.Short, count);
        tags.Set(Tag.RowsPerStrip, TiffEntry.Long, stripRows);
        tags.Set(Tag.StripOffsets, builder.OffsetType, Array.ConvertAll(strips, builder.Append));
        tags.Set(Tag.StripLengths, TiffEntry.Long, Array.ConvertAll(strips, strip => strip.LongLength));
        tags.Set(Tag.PlanarConfiguration, TiffEntry.Short, 1);
        if (predict)
            tags.Set(Tag.Predictor, TiffEntry.Short, 2);
        if (photometric == TiffLayout.Palette)
            tags.Set(Tag.ColorMap, TiffEntry.Short, source!.Tags.Numbers(Tag.ColorMap));
        if (page.Alpha is not null)
            tags.Set(Tag.ExtraSamples, TiffEntry.Short, alpha);
        if (page.Type.Kind != SampleKind.Unsigned)
            tags.Set(Tag.SampleFormat, TiffEntry.Short, [.. Enumerable.Repeat<long>(page.Type.IsFloat ? 3 : 2, count)]);
    }

    /// <param name="HasDirectory">False for the later pages of an ImageJ stack with one directory, which is written back in that form.</param>
    private sealed record Source(TiffDirectory Tags, TiffLayout Layout, bool IsBig, bool HasDirectory);
}
