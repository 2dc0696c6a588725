using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;

namespace TvDenoise.Imaging;

/// <summary>A page along one colour axis, in that axis's levels, unrounded.</summary>
/// <param name="memory">A lent buffer, whose bits are used as floats.</param>
internal sealed class FloatPlane(int width, int height, int[] memory)
{
    public int Width => width;

    public int Height => height;

    private Span<float> All => MemoryMarshal.Cast<int, float>(memory.AsSpan(0, width * height));

    public Span<float> Row(int y) => MemoryMarshal.Cast<int, float>(memory.AsSpan(y * width, width));

    /// <summary>Copies a piece of a row, which may lie partly or wholly outside the plane.</summary>
    [MethodImpl(Jit.Hot)]
    public void CopyMirrored(int left, int y, Span<float> target)
    {
        Span<float> row = Row(Mirror(y, height));
        int first = Math.Max(0, -left);
        int end = Math.Min(target.Length, width - left);
        row.Slice(left + first, end - first).CopyTo(target.Slice(first));
        for (int x = 0; x < first; x++)
            target[x] = row[Mirror(left + x, width)];
        for (int x = end; x < target.Length; x++)
            target[x] = row[Mirror(left + x, width)];
    }

    [MethodImpl(Jit.Hot)]
    public double Sum()
    {
        double sum = 0;
        foreach (float level in All)
            sum += level;
        return sum;
    }

    /// <summary>
    /// What to add to each level before it is rounded down, so that they come to a sum. It is about a half, unless
    /// a broad ground would all be rounded one way.
    /// </summary>
    [MethodImpl(Jit.Hot)]
    public float CarryToKeep(double sum)
    {
        const int Parts = 1024;
        var counts = new int[Parts];
        double missing = sum;
        foreach (float value in All)
        {
            float level = Math.Max(0, value);
            missing -= (int)level;
            counts[(int)((level - (int)level) * Parts)]++;
        }

        int part = Parts;
        while (part > 1 && missing > counts[part - 1] / 2.0)
            missing -= counts[--part];
        return 1 - ((float)part / Parts);
    }

    private static int Mirror(int place, int length)
    {
        int folded = (place < 0 ? -1 - place : place) % (2 * length);
        return folded < length ? folded : (2 * length) - 1 - folded;
    }
}
