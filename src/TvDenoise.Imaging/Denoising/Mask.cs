using System.Numerics;
using System.Runtime.CompilerServices;

namespace TvDenoise.Imaging;

/// <summary>Marks the pixels that are to be filled from those around them.</summary>
/// <remarks>
/// The weight of a pixel's data term is 1 where the mask is black or transparent, and 0 where it
/// is white. A mask of one page serves every page.
/// </remarks>
public sealed class Mask
{
    private readonly TvImage _image;
    private readonly float[] _firstWeights;

    /// <summary>Makes a mask from a picture of the size of those that it is for.</summary>
    /// <exception cref="TvException">It is all white.</exception>
    public Mask(TvImage image)
    {
        _image = image ?? throw new ArgumentNullException(nameof(image));
        _firstWeights = WeightsOf(image.Pages[0]);
        OptionRules.Refuse(
            Enumerable.Range(0, image.PageCount).All(number => IsBlank(WeightsOf(number))),
            $"The mask {image.Name} is all white, which leaves no pixel to fill from. "
            + "White marks the pixels to replace.");
    }

    internal void RequireFitFor(PageSet pages)
    {
        if (_image.PageCount > 1)
        {
            pages.RequireSizeOf(_image.PageSet, "mask");
            return;
        }

        for (int number = 0; number < pages.Count; number++)
            pages.RequireSizeOf(number, _image.Pages[0].Info, $"mask {_image.Name}");
    }

    internal float[] WeightsFor(int page, bool inVolume)
    {
        float[] weights = WeightsOf(page % _image.PageCount);
        OptionRules.Refuse(
            !inVolume && IsBlank(weights),
            $"Page {page + 1} of the mask {_image.Name} is all white. "
            + "Use `Volume` to fill a whole page from those around it.");
        return weights;
    }

    private static bool IsBlank(float[] weights) => Array.TrueForAll(weights, weight => weight == 0);

    [MethodImpl(Jit.Hot)]
    private static float[] WeightsOf(Page page)
    {
        ushort[]? alpha = page.Alpha is null ? null : page.Levels(page.Colors.Length);
        float[] weights = Arrays.Uninitialized<float>(page.PixelCount);
        ushort[]? grey = page is { IsColor: false, Type.IsFloat: false } ? page.Levels(0) : null;
        weights.AsSpan().Fill(1);
        for (int pixel = 0; pixel < weights.Length; pixel++)
        {
            // Most of a mask is black.
            while (grey is not null && AreBlack(grey, pixel))
                pixel += Vector<ushort>.Count;
            double opacity = alpha is null ? 1 : (double)alpha[pixel] / page.Type.MaxLevel;
            double whiteness = page.Brightness(pixel) / Page.White * opacity;
            weights[pixel] = whiteness > 0 ? (float)Math.Max(0, 1 - whiteness) : 1;
        }

        return weights;
    }

    /// <summary>A vector of them, short of the last.</summary>
    [MethodImpl(Jit.Inline)]
    private static bool AreBlack(ushort[] levels, int first) =>
        first + Vector<ushort>.Count < levels.Length && new Vector<ushort>(levels, first) == Vector<ushort>.Zero;

    private float[] WeightsOf(int number) =>
        number == 0 ? _firstWeights : WeightsOf(_image.Pages[number]);
}
