using System.Numerics;
using System.Runtime.CompilerServices;

namespace TvDenoise.Imaging;

/// <summary>The lowest and highest neighbour of each sample of a row, but for the first and the last.</summary>
internal sealed class NeighborRanges(int width)
{
    public ushort[] Lows { get; } = new ushort[width];

    public ushort[] Highs { get; } = new ushort[width];

    /// <param name="y">Neither the first row nor the last.</param>
    [MethodImpl(Jit.Hot)]
    public void Find(ushort[] levels, int y)
    {
        int start = y * width;
        int x = 1;
        int lanes = Vector<ushort>.Count;
        ReadOnlySpan<int> others = [-width, -width + 1, -1, 1, width - 1, width, width + 1];
        for (; Vector.IsHardwareAccelerated && x + lanes < width; x += lanes)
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
}
