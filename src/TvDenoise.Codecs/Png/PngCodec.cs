using TvDenoise.Imaging;

namespace TvDenoise.Codecs.Png;

/// <summary>PNG on the runtime's zlib.</summary>
/// <remarks>
/// ImageSharp is not used: it accepts short picture data, drops profiles and low bit depths, and
/// encodes more slowly than the solver solves.
/// </remarks>
internal sealed class PngCodec()
    : Codec("PNG", (Holds.Everything | Holds.LookUp) & ~(Holds.Pages | Holds.Iptc), ".png")
{
    public override bool Recognizes(byte[] head) => head.Has(PngChunk.Signature);

    public override ImageSize Measure(FileBytes file)
    {
        var header = PngHeader.Read(file);
        return header.IsIndexed
            ? ImageSize.OfPage(header.Width, header.Height, 4, SampleType.Unsigned(8))
            : ImageSize.OfPage(header.Width, header.Height, header.Channels, header.Type);
    }

    public override Decoded Read(FileBytes file, Workers workers)
    {
        var header = PngHeader.Read(file);
        var losses = new List<string>();
        var png = new PngFile(file.All(), losses, workers.Token);
        PageMetadata metadata = PngMetadata.Read(png, header, losses);
        Page page = PngRowReader.Read(header, png.OpenPictureData(), workers);

        byte[]? transparency = page.Alpha is null ? png.Find("tRNS") : null;
        if (header.IsIndexed)
        {
            var palette = ColorMap.Read(png.Find("PLTE") ?? []);
            Fail.Unless(palette.Colors.Length > 0, "its palette is missing");
            if (header.Bits == 8 && transparency is null && palette.LookUp is { } lookUp)
                metadata = metadata with { LookUp = lookUp };
            else
                page = InColors(page, palette, transparency, hasProfile: metadata.Icc is not null, losses);
        }
        else if (transparency is not null)
        {
            page = WithColorKey(page, transparency, losses);
        }

        return new Decoded([metadata.AttachTo(page)], losses);
    }

    public override string RemedyForGrowth(WriteContext context) =>
        "`Format` WebP is smaller, and far smaller with a `Quality`.";

    public override SampleType TypeFor(Page page) => page switch
    {
        { Type.BitDepth: > 8 } => SampleType.Unsigned(16),
        { ChannelCount: 1, Type.MaxLevel: 1 or 3 or 15 } => SampleType.Unsigned(page.Type.BitDepth),
        _ => SampleType.Unsigned(8),
    };

    public override void Write(TvImage image, Stream target, WriteContext context)
    {
        Page page = image.Pages[0];
        var metadata = PageMetadata.Of(page);
        if (metadata.LookUp is { } lookUp && page.Type.BitDepth > 8)
            page = lookUp.Apply(page) with { Metadata = metadata with { LookUp = null } };

        var header = PngHeader.For(page, indexed: NeedsPalette(page));
        target.Write(PngChunk.Signature);
        header.ToChunk().Write(target);
        foreach (PngChunk chunk in PngMetadata.Chunks(page, header, context.Warn))
            chunk.Write(target);
        void WriteBand(byte[] band) => PngChunk.Write(target, "IDAT", band);
        PngRowWriter.Write(header, SampleRows.ChannelsOf(page), WriteBand, context.Workers);
        PngChunk.Write(target, "IEND", []);
    }

    /// <summary>
    /// For a look-up table, or for the RGB profile of a grey palette, which plain grey
    /// may not have.
    /// </summary>
    private static bool NeedsPalette(Page page)
    {
        var metadata = PageMetadata.Of(page);
        bool hasPaletteProfile = metadata is { Icc: not null, Native: PngSource { Header.IsIndexed: true } };
        bool fitsPalette = page is { ChannelCount: 1, Type.BitDepth: <= 8 };
        return fitsPalette && (metadata.LookUp is not null || hasPaletteProfile);
    }

    private static Page InColors(
        Page indices, ColorMap palette, byte[]? alphas, bool hasProfile, List<string> losses)
    {
        Page page = palette.Paint(indices, losses);
        if (alphas is null)
            return page.GreyIfColorless();

        // The entries that tRNS leaves out are solid.
        ushort AlphaOf(ushort index) => index < alphas.Length ? alphas[index] : byte.MaxValue;
        page = page with { Alpha = new Channel(Array.ConvertAll(indices.Colors[0].Levels, AlphaOf)) };

        // A palette's profile is for RGB, and grey with alpha could not be written with it.
        return hasProfile ? page : page.GreyIfColorless();
    }

    /// <summary>
    /// A transparent colour becomes alpha, since denoising would move pixels on to it
    /// and off it.
    /// </summary>
    private static Page WithColorKey(Page page, byte[] key, List<string> losses)
    {
        if (key.Length < 2 * page.Colors.Length)
        {
            losses.Add(Losses.Damaged("transparent colour"));
            return page;
        }

        var alpha = new ushort[page.PixelCount];
        int white = page.Type.MaxLevel;
        for (int color = 0; color < page.Colors.Length; color++)
        {
            // The bits above the depth mean nothing.
            int transparent = key.Big(2 * color, 2) & white;
            ushort[] levels = page.Colors[color].Levels;
            for (int pixel = 0; pixel < alpha.Length; pixel++)
            {
                if (levels[pixel] != transparent)
                    alpha[pixel] = (ushort)white;
            }
        }

        return page with { Alpha = new Channel(alpha) };
    }
}
