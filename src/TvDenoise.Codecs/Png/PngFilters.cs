using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;

namespace TvDenoise.Codecs.Png;

internal enum PngFilter : byte
{
    None,
    Sub,
    Up,
    Average,
    Paeth,
}

/// <summary>
/// PNG's row filters, which predict each byte from its neighbours to the left and
/// above.
/// </summary>
internal static class PngFilters
{
    /// <summary>Rows have so many zeros in front, which stand for the pixel left of the first.</summary>
    public const int Margin = 8;

    /// <param name="pixel">The bytes of one pixel, at least 1.</param>
    [MethodImpl(Jit.Hot)]
    public static void Undo(PngFilter filter, byte[] row, byte[] above, int pixel)
    {
        switch (filter)
        {
            case PngFilter.None:
                break;
            case PngFilter.Sub:
                for (int at = Margin; at < row.Length; at++)
                    row[at] += row[at - pixel];
                break;
            case PngFilter.Up:
                for (int at = Margin; at < row.Length; at++)
                    row[at] += above[at];
                break;
            case PngFilter.Average:
                for (int at = Margin; at < row.Length; at++)
                    row[at] += (byte)((row[at - pixel] + above[at]) >> 1);
                break;
            case PngFilter.Paeth:
                for (int at = Margin; at < row.Length; at++)
                    row[at] += (byte)Paeth(row[at - pixel], above[at], above[at - pixel]);
                break;
            default:
                throw Fail.Corrupt("a row has an unknown filter");
        }
    }

    [MethodImpl(Jit.Hot)]
    public static void ApplyPaeth(byte[] row, byte[] above, int pixel, Span<byte> filtered)
    {
        int at = Margin;
        for (; Vector.IsHardwareAccelerated && at + Vector<byte>.Count <= row.Length; at += Vector<byte>.Count)
        {
            var left = new Vector<byte>(row, at - pixel);
            var corner = new Vector<byte>(above, at - pixel);
            Vector<byte> residual = new Vector<byte>(row, at) - Paeth(left, new(above, at), corner);
            MemoryMarshal.Cast<byte, Vector<byte>>(filtered.Slice(at - Margin))[0] = residual;
        }

        for (; at < row.Length; at++)
            filtered[at - Margin] = (byte)(row[at] - Paeth(row[at - pixel], above[at], above[at - pixel]));
    }

    /// <summary>The neighbour nearest to left + above - corner, chosen without branches.</summary>
    [MethodImpl(Jit.Inline)]
    private static int Paeth(int left, int above, int corner)
    {
        int fromLeft = Abs(above - corner);
        int fromAbove = Abs(left - corner);
        int fromCorner = Abs(left + above - (2 * corner));
        int aboveIsNearer = (fromAbove - fromLeft) >> 31;
        int nearer = Select(aboveIsNearer, above, left);
        int cornerIsNearest = ((fromCorner - fromLeft) & (fromCorner - fromAbove)) >> 31;
        return Select(cornerIsNearest, corner, nearer);
    }

    [MethodImpl(Jit.Inline)]
    private static Vector<byte> Paeth(Vector<byte> left, Vector<byte> above, Vector<byte> corner)
    {
        Vector<byte> fromLeft = Distance(above, corner);
        Vector<byte> fromAbove = Distance(left, corner);
        Vector<byte> nearer = Vector.ConditionalSelect(Vector.LessThan(fromAbove, fromLeft), above, left);

        // The corner can win only where it lies between the others, and then its distance fits a byte.
        Vector<byte> isBetween = Vector.LessThan(left, corner) ^ Vector.LessThan(above, corner);
        Vector<byte> fromCorner = Distance(fromLeft, fromAbove);
        Vector<byte> isNearest = Vector.LessThan(fromCorner, Vector.Min(fromLeft, fromAbove));
        return Vector.ConditionalSelect(isBetween & isNearest, corner, nearer);
    }

    [MethodImpl(Jit.Inline)]
    private static Vector<byte> Distance(Vector<byte> one, Vector<byte> other) =>
        Vector.Max(one, other) - Vector.Min(one, other);

    /// <param name="mask">All bits set, or none.</param>
    [MethodImpl(Jit.Inline)]
    private static int Select(int mask, int ifSet, int otherwise) => otherwise ^ ((otherwise ^ ifSet) & mask);

    [MethodImpl(Jit.Inline)]
    private static int Abs(int value) => (value ^ (value >> 31)) - (value >> 31);
}
