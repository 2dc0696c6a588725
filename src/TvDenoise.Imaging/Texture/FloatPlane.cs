using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;

namespace TvDenoise.Imaging;

/// <summary>A page along one colour axis, in that axis's levels, unrounded.</summary>
/// <param name="memory">A lent buffer, whose bits are used as floats.</param>
internal sealed class FloatPlane(int width, int height, int[] memory)
{
    public int Width => width;

    public int Height => height;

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

    private static int Mirror(int place, int length)
    {
        int folded = (place < 0 ? -1 - place : place) % (2 * length);
        return folded < length ? folded : (2 * length) - 1 - folded;
    }
}
