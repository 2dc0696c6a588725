using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;

namespace TvDenoise.Imaging;

/// <summary>
/// A page as the solver and the estimates see it: integer levels, with nothing left of what
/// must not count.
/// </summary>
internal sealed class QuantizedPage
{
    private const int PixelsPerPiece = 1 << 18;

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
    public Page Rebuild(ushort[][] colors, Workers workers)
    {
        var channels = new Channel[colors.Length];
        for (int color = 0; color < colors.Length; color++)
            channels[color] = Rebuild(colors[color], Page.Colors[color], workers);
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
            bool mayAllCount = page is { Type.IsFloat: true, NoData: null };
            int first = mayAllCount ? page.Range.CountAdmitted(page.Colors[color].Floats!) : 0;
            for (int pixel = first; pixel < page.PixelCount; pixel++)
            {
                if (page.IsMissing(color, pixel))
                    Hide(pixel);
            }
        }

        return hidden;
    }

    [MethodImpl(Jit.Hot)]
    private static void AddPlacesOf<T>(T value, ReadOnlySpan<T> items, List<int> places)
        where T : IEquatable<T>
    {
        for (int next = 0; items.Slice(next).IndexOf(value) is >= 0 and int found; next += found + 1)
            places.Add(next + found);
    }

    private Channel Rebuild(ushort[] levels, Channel before, Workers workers)
    {
        if (before.Floats is { } floats)
        {
            double[] values = Arrays.Uninitialized<double>(levels.Length);
            workers.ForRanges(levels.Length, PixelsPerPiece, (start, end) => ToFloats(levels, values, start, end));
            return new Channel(RestoreHidden(values, floats));
        }

        if (Page.NoData is not null)
            levels = Array.ConvertAll(levels, Page.BesideNoData);
        return new Channel(RestoreHidden(levels, before.Levels));
    }

    /// <summary>A result is mostly runs of one level.</summary>
    [MethodImpl(Jit.Hot)]
    private void ToFloats(ushort[] levels, double[] values, int start, int end)
    {
        double value = 0;
        for (int pixel = start; pixel < end; pixel++)
        {
            if (pixel == start || levels[pixel] != levels[pixel - 1])
                value = Page.FloatOf(levels[pixel]);
            values[pixel] = value;
        }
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
        List<int> unknown = ListUnknown();
        var distance = new int[count];
        foreach (int pixel in unknown)
            distance[pixel] = far;

        Colors = Array.ConvertAll(Colors, levels => Arrays.Copy<ushort>(levels));
        foreach (int pixel in unknown)
        {
            int left = pixel % width > 0 ? pixel - 1 : pixel;
            int above = pixel >= width ? pixel - width : pixel;
            TakeFromNearer(distance, pixel, left, above);
        }

        unknown.Reverse();
        foreach (int pixel in unknown)
        {
            int right = pixel % width < width - 1 ? pixel + 1 : pixel;
            int below = pixel < count - width ? pixel + width : pixel;
            TakeFromNearer(distance, pixel, right, below);
        }
    }

    /// <summary>In their order.</summary>
    private List<int> ListUnknown()
    {
        var unknown = new List<int>();
        AddPlacesOf(true, Hidden, unknown);

        // By its bits, since only the search for an integer takes vectors.
        AddPlacesOf(0, MemoryMarshal.Cast<float, int>(Mask.AsSpan()), unknown);
        if (Hidden is not null && Mask is not null)
            unknown.Sort();
        return unknown;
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
