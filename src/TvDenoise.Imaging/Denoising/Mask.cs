using TvDenoise.Solver;

namespace TvDenoise.Imaging;

/// <summary>The weights of the data term, from a picture: 1 where it is black or transparent, and 0 where it is white.</summary>
internal sealed class Mask
{
    private readonly TvImage _image;
    private readonly float[][] _weights;

    public Mask(TvImage image)
    {
        _image = image;
        _weights = [.. image.Pages.Select(WeightsOf)];
        OptionRules.Refuse(Array.TrueForAll(_weights, IsBlank), $"The mask {image.Name} is all white, which leaves no pixel to fill from. White marks the pixels to replace.");
    }

    /// <summary>A mask of one page serves every page.</summary>
    public float[] For(TvImage image, int page, bool volume)
    {
        if (_weights.Length == 1)
            image.RequireSizeOf(page, _image.Pages[0], $"mask {_image.Name}");
        else if (page == 0)
            image.RequireSizeOf(_image, "mask");
        float[] weights = _weights[page % _weights.Length];
        OptionRules.Refuse(!volume && IsBlank(weights), $"Page {page + 1} of the mask {_image.Name} is all white. Use -Volume to fill a whole page from those around it.");
        return weights;
    }

    private static bool IsBlank(float[] weights) => Array.TrueForAll(weights, weight => weight == 0);

    private static float[] WeightsOf(Page page)
    {
        ushort[]? alpha = page.Alpha is null ? null : page.Levels(page.Colors.Length);
        var weights = new float[page.PixelCount];
        for (int pixel = 0; pixel < weights.Length; pixel++)
        {
            double white = page.Brightness(pixel) / Plane.White * ((double?)alpha?[pixel] / page.Type.MaxLevel ?? 1);
            weights[pixel] = white > 0 ? (float)Math.Max(0, 1 - white) : 1;
        }

        return weights;
    }
}
