using System.Runtime.CompilerServices;

namespace TvDenoise.Imaging;

/// <summary>The regions of a tile: pixels of one level that touch by their sides.</summary>
internal static class FlatRegions
{
    /// <summary>
    /// The sum of squares of a field, once it has been replaced by its mean within each region.
    /// </summary>
    [MethodImpl(Jit.Hot)]
    public static double PowerOfMeans(int[] levels, int width, float[] field)
    {
        // Each pixel points to an earlier one of its region, so a pass backwards gathers the sums.
        Span<int> parents = stackalloc int[field.Length];
        Link(levels, width, parents);
        Span<float> sums = stackalloc float[field.Length];
        Span<int> sizes = stackalloc int[field.Length];
        double power = 0;
        for (int pixel = field.Length - 1; pixel >= 0; pixel--)
        {
            float sum = sums[pixel] + field[pixel];
            int size = sizes[pixel] + 1;
            if (parents[pixel] == pixel)
                power += sum * sum / size;
            sums[parents[pixel]] += sum;
            sizes[parents[pixel]] += size;
        }

        return power;
    }

    [MethodImpl(Jit.Hot)]
    private static void Link(int[] levels, int width, Span<int> parents)
    {
        for (int start = 0; start < parents.Length; start += width)
        {
            for (int pixel = start; pixel < start + width; pixel++)
            {
                bool joinsLeft = pixel > start && levels[pixel] == levels[pixel - 1];
                parents[pixel] = joinsLeft ? parents[pixel - 1] : pixel;
                if (start == 0 || levels[pixel] != levels[pixel - width])
                    continue;

                // Then the pixel before has joined the two already.
                if (joinsLeft && levels[pixel] == levels[pixel - width - 1])
                    continue;
                int own = Root(parents, pixel);
                int above = Root(parents, pixel - width);
                parents[Math.Max(own, above)] = Math.Min(own, above);
            }
        }
    }

    [MethodImpl(Jit.Inline)]
    private static int Root(Span<int> parents, int pixel)
    {
        while (parents[pixel] != pixel)
            pixel = parents[pixel] = parents[parents[pixel]];
        return pixel;
    }
}
