using System.Runtime.CompilerServices;

namespace TvDenoise.Imaging;

/// <summary>
/// A sample among its neighbours, in the levels of its file. It must lie far enough from the
/// page's edge.
/// </summary>
internal readonly struct Surroundings(ushort[] levels, int pixel, int width)
{
    /// <summary>The distance to the outer ring.</summary>
    public const int Reach = 2;

    public int Level => levels[pixel];

    /// <summary>
    /// How much the four nearest neighbours exceed the four diagonal ones, as they do round a star.
    /// </summary>
    public double Shoulder =>
        (At(-1, 0) + At(1, 0) + At(0, -1) + At(0, 1) - At(-1, -1) - At(1, -1) - At(-1, 1) - At(1, 1)) / 4.0;

    /// <summary>The lowest and the highest of the eight neighbours.</summary>
    [MethodImpl(Jit.Hot)]
    public (int Low, int High) Range()
    {
        int low = int.MaxValue;
        int high = 0;
        for (int place = 0; place < 9; place++)
        {
            if (place == 4)
                continue;
            int level = At((place % 3) - 1, (place / 3) - 1);
            low = Math.Min(low, level);
            high = Math.Max(high, level);
        }

        return (low, high);
    }

    /// <summary>Of the sample and its eight neighbours.</summary>
    [MethodImpl(Jit.Hot)]
    public int Median()
    {
        // The median of nine is that of the highest low, the middle median and the lowest high of three rows.
        var above = Sort(At(-1, -1), At(0, -1), At(1, -1));
        var beside = Sort(At(-1, 0), At(0, 0), At(1, 0));
        var below = Sort(At(-1, 1), At(0, 1), At(1, 1));
        return Sort(
            Sort(above.Low, beside.Low, below.Low).High,
            Sort(above.Middle, beside.Middle, below.Middle).Middle,
            Sort(above.High, beside.High, below.High).Low).Middle;
    }

    /// <summary>
    /// Whether anything in the outer ring is more than <paramref name="far"/> from the neighbours.
    /// </summary>
    [MethodImpl(Jit.Hot)]
    public bool HasCompany(int far)
    {
        var (low, high) = Range();
        for (int along = -Reach; along < Reach; along++)
        {
            bool aboveOrBelow = IsFar(At(along, -Reach)) || IsFar(At(-along, Reach));
            bool beside = IsFar(At(Reach, along)) || IsFar(At(-Reach, -along));
            if (aboveOrBelow || beside)
                return true;
        }

        return false;

        bool IsFar(int level) => level > high + far || level < low - far;
    }

    [MethodImpl(Jit.Inline)]
    private static (int Low, int Middle, int High) Sort(int a, int b, int c)
    {
        int low = Lesser(Lesser(a, b), c);
        int high = -Lesser(Lesser(-a, -b), -c);
        return (low, a + b + c - low - high, high);
    }

    /// <summary>Without a branch, which noise would make unpredictable.</summary>
    [MethodImpl(Jit.Inline)]
    private static int Lesser(int a, int b) => b + ((a - b) & ((a - b) >> 31));

    [MethodImpl(Jit.Inline)]
    private int At(int right, int down) => levels[pixel + (down * width) + right];
}
