using System.Numerics;
using System.Runtime.CompilerServices;

namespace TvDenoise.Imaging;

/// <summary>The lowest and highest neighbour of each sample of a row, but for the first and the last.</summary>
internal sealed unsafe class NeighborRanges(int width)
{
    private static readonly Vector<ushort> LaneNumbers =
        new(Enumerable.Range(0, Lanes).Select(lane => (ushort)lane).ToArray());

    public static int Lanes => Vector<ushort>.Count;

    public ushort[] Lows { get; } = new ushort[width + Lanes];

    public ushort[] Highs { get; } = new ushort[width + Lanes];

    private bool TakesVectors => Vector.IsHardwareAccelerated && width > Lanes;

    /// <param name="y">Not the first row, nor one of the last two: a vector may run on into the next.</param>
    [MethodImpl(Jit.Hot)]
    public void Find(ushort[] levels, int y)
    {
        if (!TakesVectors)
        {
            for (int x = 1; x < width - 1; x++)
            {
                var (low, high) = new Surroundings(levels, (y * width) + x, width).Range();
                (Lows[x], Highs[x]) = ((ushort)low, (ushort)high);
            }

            return;
        }

        fixed (ushort* above = levels.AsSpan((y - 1) * width, 4 * width))
        {
            for (int x = 1; x < width - 1; x += Lanes)
            {
                ushort* center = above + width + x;
                Vector<ushort> low = Vector.Min(Load(center - 1), Load(center + 1));
                Vector<ushort> high = Vector.Max(Load(center - 1), Load(center + 1));
                for (int aside = -1; aside <= 1; aside++)
                {
                    Vector<ushort> upper = Load(center - width + aside);
                    Vector<ushort> lower = Load(center + width + aside);
                    low = Vector.Min(low, Vector.Min(upper, lower));
                    high = Vector.Max(high, Vector.Max(upper, lower));
                }

                low.CopyTo(Lows, x);
                high.CopyTo(Highs, x);
            }
        }
    }

    /// <summary>Counts the calm samples from x on, up to a vector of them, if none can be lone.</summary>
    /// <param name="start">Of the row in <paramref name="levels"/>.</param>
    [MethodImpl(Jit.Inline)]
    public bool TryCountCalm(ushort[] levels, int start, int x, int end, int far, ref int calm)
    {
        if (!TakesVectors)
            return false;
        var level = new Vector<ushort>(levels, start + x);
        var low = new Vector<ushort>(Lows, x);
        var high = new Vector<ushort>(Highs, x);
        var limit = new Vector<ushort>((ushort)Math.Min(far, ushort.MaxValue));
        Vector<ushort> outside = Vector.Max(level, high) - high + (low - Vector.Min(level, low));
        Vector<ushort> isCalm = Vector.LessThanOrEqual(high - low, limit)
            & Vector.LessThan(LaneNumbers, new Vector<ushort>((ushort)Math.Min(end - x, Lanes)));
        if (Vector.GreaterThanAny(outside & isCalm, limit))
            return false;
        calm += Vector.Dot(isCalm & Vector<ushort>.One, Vector<ushort>.One);
        return true;
    }

    [MethodImpl(Jit.Inline)]
    private static Vector<ushort> Load(ushort* source) => Unsafe.ReadUnaligned<Vector<ushort>>(source);
}
