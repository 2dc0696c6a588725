using System.Runtime.CompilerServices;

namespace TvDenoise.Imaging;

/// <summary>
/// A page as the solver and the estimates see it: integer levels, with nothing left of what
/// must not count.
/// </summary>
internal sealed class QuantizedPage
{
    /// <param name="mask">The weight of each pixel's data term.</param>
    public QuantizedPage(Page page, float[]? mask = null)
    {
        Page = page;
        Mask = mask;
        Hidden = FindHidden(page);
        Colors = new ushort[page.Colors.Length][];
        for (int color = 0; color < Colors.Length; color++)
            Colors[color] = page.Levels(color);
        if (Hidden is not null || mask is not null)
            CoverUnknown();
    }

    public Page Page { get; }

    public ushort[][] Colors { get; private set; }

    /// <summary>
    /// The pixels that are fully transparent or missing, if any are. They keep their samples
    /// and affect no others.
    /// </summary>
    public bool[]? Hidden { get; }

    public float[]? Mask { get; }

    /// <summary>A copy for the estimates to see other levels in.</summary>
    public QuantizedPage With(ushort[][] colors)
    {
        var copy = (QuantizedPage)MemberwiseClone();
        copy.Colors = colors;
        return copy;
    }

    /// <summary>The page with these colours, and with its hidden pixels as they were.</summary>
    public Page Rebuild(ushort[][] colors)
    {
        var channels = new Channel[colors.Length];
        for (int color = 0; color < colors.Length; color++)
            channels[color] = Rebuild(colors[color], Page.Colors[color]);
        return Page with { Colors = channels };
    }

    [MethodImpl(Jit.Hot)]
    private static bool[]? FindHidden(Page page)
    {
        bool[]? hidden = null;
        void Hide(int pixel)
        {
            hidden ??= new bool[page.PixelCount];
            hidden[pixel] = true;
        }

        ushort[] alpha = page.Alpha is null ? [] : page.Levels(page.Colors.Length);
        for (int pixel = 0; pixel < alpha.Length; pixel++)
        {
            if (alpha[pixel] == 0)
                Hide(pixel);
        }

        bool mayMissSamples = page.Type.IsFloat || page.NoData is not null;
        for (int color = 0; mayMissSamples && color < page.Colors.Length; color++)
        {
            for (int pixel = 0; pixel < page.PixelCount; pixel++)
            {
                if (page.IsMissing(color, pixel))
                    Hide(pixel);
            }
        }

        return hidden;
    }

    private Channel Rebuild(ushort[] levels, Channel before)
    {
        if (before.Floats is { } floats)
            return new Channel(RestoreHidden(FloatsOf(levels), floats));

        if (Page.NoData is not null)
            levels = Array.ConvertAll(levels, Page.BesideNoData);
        return new Channel(RestoreHidden(levels, before.Levels));
    }

    /// <summary>A result is mostly runs of one level.</summary>
    [MethodImpl(Jit.Hot)]
    private double[] FloatsOf(ushort[] levels)
    {
        double[] values = Arrays.Uninitialized<double>(levels.Length);
        double value = 0;
        for (int pixel = 0; pixel < levels.Length; pixel++)
        {
            if (pixel == 0 || levels[pixel] != levels[pixel - 1])
                value = Page.FloatOf(levels[pixel]);
            values[pixel] = value;
        }

        return values;
    }

    private T[] RestoreHidden<T>(T[] samples, T[] before)
    {
        for (int pixel = 0; pixel < Hidden?.Length; pixel++)
        {
            if (Hidden[pixel])
                samples[pixel] = before[pixel];
        }

        return samples;
    }

    /// <summary>
    /// Gives each hidden or masked pixel the colour of the nearest known one, by steps along
    /// rows and columns.
    /// </summary>
    [MethodImpl(Jit.Hot)]
    private void CoverUnknown()
    {
        int width = Page.Width;
        int count = Page.PixelCount;
        int far = width + Page.Height;
        int[] distance = Arrays.Uninitialized<int>(count);
        for (int pixel = 0; pixel < count; pixel++)
        {
            bool isUnknown = Hidden?[pixel] == true || Mask?[pixel] == 0;
            distance[pixel] = isUnknown ? far : 0;
        }

        Colors = Array.ConvertAll(Colors, levels => Arrays.Copy<ushort>(levels));
        for (int pixel = 0; pixel < count; pixel++)
        {
            if (distance[pixel] == 0)
                continue;
            int left = pixel % width > 0 ? pixel - 1 : pixel;
            int above = pixel >= width ? pixel - width : pixel;
            TakeFromNearer(distance, pixel, left, above);
        }

        for (int pixel = count - 1; pixel >= 0; pixel--)
        {
            if (distance[pixel] == 0)
                continue;
            int right = pixel % width < width - 1 ? pixel + 1 : pixel;
            int below = pixel < count - width ? pixel + width : pixel;
            TakeFromNearer(distance, pixel, right, below);
        }
    }

    private void TakeFromNearer(int[] distance, int pixel, int beside, int across)
    {
        int nearer = distance[beside] <= distance[across] ? beside : across;
        if (distance[nearer] + 1 >= distance[pixel])
            return;
        distance[pixel] = distance[nearer] + 1;
        foreach (ushort[] levels in Colors)
            levels[pixel] = levels[nearer];
    }
}
