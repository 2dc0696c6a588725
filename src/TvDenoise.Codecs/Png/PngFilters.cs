using System.Runtime.CompilerServices;

namespace TvDenoise.Codecs;

/// <summary>PNG's row filters. Rows have <see cref="Margin"/> zeros in front, which stand for the pixel left of the first.</summary>
internal static class PngFilters
{
    public const int Margin = 8;
    public const byte None = 0, Sub = 1, Up = 2, Average = 3, Paeth = 4;

    /// <param name="pixel">The bytes of one pixel, at least 1.</param>
    [MethodImpl(Jit.Hot)]
    public static void Undo(int filter, byte[] row, byte[] above, int pixel)
    {
        Fail.Unless(filter is >= None and <= Paeth, filter < 0 ? Fail.EndsEarly : "a row has an unknown filter");
        for (int at = Margin; at < row.Length && filter != None; at++)
        {
            row[at] += (byte)(filter == Paeth ? Nearest(row[at - pixel], above[at], above[at - pixel])
                : filter == Sub ? row[at - pixel]
                : filter == Up ? above[at]
                : (row[at - pixel] + above[at]) >> 1);
        }
    }

    [MethodImpl(Jit.Hot)]
    public static void ApplyPaeth(byte[] row, byte[] above, int pixel, Span<byte> filtered)
    {
        for (int at = Margin; at < row.Length; at++)
            filtered[at - Margin] = (byte)(row[at] - Nearest(row[at - pixel], above[at], above[at - pixel]));
    }

    /// <summary>The neighbour nearest to left + above - corner, chosen without branches.</summary>
    [MethodImpl(Jit.Inline)]
    private static int Nearest(int left, int above, int corner)
    {
        int fromLeft = Abs(above - corner), fromAbove = Abs(left - corner), fromCorner = Abs(left + above - corner - corner);
        int aboveWins = (fromAbove - fromLeft) >> 31, best = left ^ ((left ^ above) & aboveWins), least = fromLeft ^ ((fromLeft ^ fromAbove) & aboveWins);
        return best ^ ((best ^ corner) & ((fromCorner - least) >> 31));
    }

    [MethodImpl(Jit.Inline)]
    private static int Abs(int value) => (value ^ (value >> 31)) - (value >> 31);
}
