namespace TvDenoise.Imaging;

/// <summary>A page as the solver and the estimates see it: integer levels, with nothing left of what must not count.</summary>
internal sealed class QuantizedPage
{
    /// <param name="mask">The weight of each pixel's data term.</param>
    public QuantizedPage(Page page, float[]? mask = null)
    {
        (Page, Mask, Hidden) = (page, mask, FindHidden(page));
        Colors = new ushort[page.Colors.Length][];
        for (int color = 0; color < Colors.Length; color++)
            Colors[color] = page.Levels(color);
        if (Hidden is not null || mask is not null)
            Cover(pixel => Hidden?[pixel] == true || mask?[pixel] == 0);
    }

    public Page Page { get; }

    public ushort[][] Colors { get; private set; }

    /// <summary>The pixels that are fully transparent or not a number, if any are. They keep their samples and affect no others.</summary>
    public bool[]? Hidden { get; }

    public float[]? Mask { get; }

    /// <summary>The page with these colours, in its own sample type and with its hidden pixels as they were.</summary>
    public Page Rebuild(ushort[][] colors)
    {
        var channels = new Channel[colors.Length];
        for (int color = 0; color < colors.Length; color++)
        {
            Channel before = Page.Colors[color];
            channels[color] = before.Floats is { } floats
                ? new Channel(Restore(Array.ConvertAll(colors[color], level => Page.Range.FromLevel(level)), floats))
                : new Channel(Restore(colors[color], before.Levels));
        }

        return Page with { Colors = channels };
    }

    private static bool[]? FindHidden(Page page)
    {
        bool[]? hidden = null;
        ushort[] alpha = page.Alpha is null ? [] : page.Levels(page.Colors.Length);
        for (int pixel = 0; pixel < alpha.Length; pixel++)
        {
            if (alpha[pixel] == 0)
                (hidden ??= new bool[page.PixelCount])[pixel] = true;
        }

        foreach (Channel channel in page.Colors)
        {
            for (int pixel = 0; pixel < channel.Floats?.Length; pixel++)
            {
                if (!double.IsFinite(channel.Floats[pixel]))
                    (hidden ??= new bool[page.PixelCount])[pixel] = true;
            }
        }

        return hidden;
    }

    private T[] Restore<T>(T[] samples, T[] before)
    {
        for (int pixel = 0; pixel < Hidden?.Length; pixel++)
        {
            if (Hidden[pixel])
                samples[pixel] = before[pixel];
        }

        return samples;
    }

    /// <summary>Gives each unknown pixel the colour of the nearest known one, by steps along rows and columns.</summary>
    private void Cover(Func<int, bool> isUnknown)
    {
        int width = Page.Width, count = Page.PixelCount, far = width + Page.Height;
        var distance = new int[count];
        for (int pixel = 0; pixel < count; pixel++)
            distance[pixel] = isUnknown(pixel) ? far : 0;
        ushort[][] colors = Colors = Array.ConvertAll(Colors, levels => (ushort[])levels.Clone());
        for (int pixel = 0; pixel < count; pixel++)
        {
            if (distance[pixel] > 0)
                Take(pixel, pixel % width > 0 ? pixel - 1 : pixel, pixel >= width ? pixel - width : pixel);
        }

        for (int pixel = count - 1; pixel >= 0; pixel--)
        {
            if (distance[pixel] > 0)
                Take(pixel, pixel % width < width - 1 ? pixel + 1 : pixel, pixel < count - width ? pixel + width : pixel);
        }

        void Take(int pixel, int beside, int across)
        {
            int nearer = distance[beside] <= distance[across] ? beside : across;
            if (distance[nearer] + 1 >= distance[pixel])
                return;
            distance[pixel] = distance[nearer] + 1;
            foreach (ushort[] levels in colors)
                levels[pixel] = levels[nearer];
        }
    }
}
