using SixLabors.ImageSharp;
using SixLabors.ImageSharp.PixelFormats;
using SixLabors.ImageSharp.Processing.Processors.Quantization;
using TvDenoise.Imaging;

namespace TvDenoise.Codecs.ImageSharp;

/// <summary>Chooses a palette by Wu's method, without dithering, which would be noise again.</summary>
internal static class ColorReduction
{
    /// <returns>Each pixel's new colour, as 0xRRGGBB.</returns>
    public static int[] Reduce(Page page, int mostColors, CancellationToken token) =>
        ImageSharpCalls.Abandonable(page.PixelCount, () => Reduce(page, mostColors), token);

    private static int[] Reduce(Page page, int mostColors)
    {
        var method = new WuQuantizer(new QuantizerOptions { Dither = null, MaxColors = mostColors });
        using Image<Rgb24> image = ImageSharpCalls.ToImage<Rgb24>(page, page.RedGreenBlue);
        using IQuantizer<Rgb24> quantizer =
            method.CreatePixelSpecificQuantizer<Rgb24>(ImageSharpCalls.Configuration);
        using IndexedImageFrame<Rgb24> reduced =
            quantizer.BuildPaletteAndQuantizeFrame(image.Frames.RootFrame, image.Bounds());

        Rgb24[] entries = reduced.Palette.ToArray();
        int[] palette = Array.ConvertAll(entries, color => ColorMap.Join(color.R, color.G, color.B));
        var colors = new int[page.PixelCount];
        for (int y = 0; y < page.Height; y++)
        {
            ReadOnlySpan<byte> indices = reduced.DangerousGetRowSpan(y);
            for (int x = 0; x < page.Width; x++)
                colors[(y * page.Width) + x] = palette[indices[x]];
        }

        return colors;
    }
}
