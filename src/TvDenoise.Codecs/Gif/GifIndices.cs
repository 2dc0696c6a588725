using TvDenoise.Imaging;

namespace TvDenoise.Codecs.Gif;

/// <summary>A page as indices into a palette of 256 colours.</summary>
/// <param name="Transparent">The index of clear pixels, if there are any.</param>
internal sealed record GifIndices(ColorMap Palette, byte[] Indices, int? Transparent = null)
{
    private const int Clear = -1;
    private const int LeastSolidAlpha = 128;

    /// <summary>Exact if the page has few enough colours, and otherwise reduced with a warning.</summary>
    public static GifIndices Of(Page page, WriteContext context)
    {
        if (PageMetadata.Of(page).LookUp is not null)
        {
            byte[] levels = Array.ConvertAll(page.Colors[0].Levels, level => (byte)level);
            return new GifIndices(ColorMap.Of(page), levels);
        }

        if (Array.Exists(page.Alpha?.Levels ?? [], alpha => alpha is not (0 or byte.MaxValue)))
            context.Warn("GIF holds no partial alpha, so each pixel became clear or solid.");

        Channel[] rgb = page.RedGreenBlue;
        int ColorOf(int pixel) =>
            ColorMap.Join(rgb[0].Levels[pixel], rgb[1].Levels[pixel], rgb[2].Levels[pixel]);
        if (TryIndex(page, ColorOf) is { } exact)
            return exact;

        context.Warn("GIF holds 256 colours, so the picture's were reduced. Use PNG to keep them all.");

        // One entry stays free for clear pixels.
        int[] reduced = [.. Enumerable.Range(0, page.PixelCount).Select(ColorOf)];
        ColorReduction.Reduce(reduced, ColorMap.MostColors - 1, context.Workers.Token);
        return TryIndex(page, pixel => reduced[pixel])!;
    }

    private static GifIndices? TryIndex(Page page, Func<int, int> colorOf)
    {
        var colors = new int[ColorMap.MostColors];
        var entries = new Dictionary<int, int>();
        var indices = new byte[page.PixelCount];
        for (int pixel = 0; pixel < indices.Length; pixel++)
        {
            int color = page.Alpha?.Levels[pixel] < LeastSolidAlpha ? Clear : colorOf(pixel);
            if (!entries.TryGetValue(color, out int entry))
            {
                entry = entries.Count;
                if (entry == colors.Length)
                    return null;
                entries.Add(color, entry);
                colors[entry] = color == Clear ? 0 : color;
            }

            indices[pixel] = (byte)entry;
        }

        int? transparent = entries.TryGetValue(Clear, out int clearEntry) ? clearEntry : null;
        return new GifIndices(new ColorMap(colors), indices, transparent);
    }
}
