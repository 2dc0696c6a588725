using System.Numerics;
using System.Runtime.CompilerServices;

namespace TvDenoise.Imaging;

/// <summary>The lowest and highest neighbour of each sample of a row, but for the first and the last.</summary>
internal sealed class NeighborRanges(int width)
{
    public static int Lanes => Vector<ushort>.Count;

    public ushort[] Lows { get; } = new ushort[width];

    public ushort[] Highs { get; } = new ushort[width];

    /// <param name="y">Neither the first row nor the last.</param>
    [MethodImpl(Jit.Hot)]
    public void Find(ushort[] levels, int y)
    {
        int start = y * width;
        int x = 1;
        ReadOnlySpan<int> others = [-width, -width + 1, -1, 1, width - 1, width, width + 1];
        for (; Vector.IsHardwareAccelerated && x + Lanes < width; x += Lanes)
        {
            var low = new Vector<ushort>(levels, start + x - width - 1);
            Vector<ushort> high = low;
            foreach (int offset in others)
            {
                var neighbor = new Vector<ushort>(levels, start + x + offset);
                low = Vector.Min(low, neighbor);
                high = Vector.Max(high, neighbor);
            }

            low.CopyTo(Lows, x);
            high.CopyTo(Highs, x);
        }

        for (; x < width - 1; x++)
        {
            var (low, high) = new Surroundings(levels, start + x, width).Range();
            Lows[x] = (ushort)low;
            Highs[x] = (ushort)high;
        }
    }

    /// <summary>Counts the calm samples in one vector from x on, if that fits and none of them can be lone.</summary>
    /// <param name="start">Of the row in <paramref name="levels"/>.</param>
    [MethodImpl(Jit.Inline)]
    public bool TryCountCalm(ushort[] levels, int start, int x, int end, int far, ref int calm)
    {
        if (!Vector.IsHardwareAccelerated || x + Lanes > end)
            return false;
        var level = new Vector<ushort>(levels, start + x);
        var low = new Vector<ushort>(Lows, x);
        var high = new Vector<ushort>(Highs, x);
        var limit = new Vector<ushort>((ushort)Math.Min(far, ushort.MaxValue));
        Vector<ushort> outside = Vector.Max(level, high) - high + (low - Vector.Min(level, low));
        if (Vector.GreaterThanAny(outside, limit))
            return false;
        calm += Vector.Dot(Vector.LessThanOrEqual(high - low, limit) & Vector<ushort>.One, Vector<ushort>.One);
        return true;
    }
}
