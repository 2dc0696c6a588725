using System.Numerics;
using System.Runtime.CompilerServices;
using static TvDenoise.Imaging.Matrix;

namespace TvDenoise.Imaging;

/// <summary>Finds the blocks near a block that are most like it.</summary>
internal static unsafe class BlockMatcher
{
    public const int Side = 8;

    /// <summary>
    /// How far it looks to the left and up. To the right and down it looks one pixel less far.
    /// </summary>
    public const int Reach = 8;

    /// <summary>
    /// Rows of candidates that are compared at once, so that each pixel of the block is loaded once
    /// for them.
    /// </summary>
    private const int RowsTogether = 4;

    /// <param name="offsets">Filled with the distances in memory to the best blocks, the block itself first.</param>
    [MethodImpl(Jit.Hot)]
    [SkipLocalsInit]
    public static void Match(float* block, int pitch, Span<int> offsets)
    {
        int across = 2 * Reach;
        float* distances = stackalloc float[across * across];
        float* first = block - (Reach * pitch) - Reach;
        for (int y = 0; y < across; y += RowsTogether)
        {
            for (int x = 0; x < across; x += Vector<float>.Count)
                Compare(block, first + (y * pitch) + x, pitch, distances + (y * across) + x, across);
        }

        distances[(Reach * across) + Reach] = -1;
        KeepLeast(distances, across * across, offsets);
        foreach (ref int offset in offsets)
            offset = (((offset / across) - Reach) * pitch) + (offset % across) - Reach;
    }

    /// <summary>
    /// The squared distances to a vector's width of candidates side by side, in each of four rows.
    /// </summary>
    [MethodImpl(Jit.Inline)]
    private static void Compare(float* block, float* candidates, nint pitch, float* distances, nint across)
    {
        Vector<float> sum0 = default, sum1 = default, sum2 = default, sum3 = default;
        for (nint row = 0; row < Side * pitch; row += pitch)
        {
            for (nint at = row; at < row + Side; at++)
            {
                var own = new Vector<float>(block[at]);
                sum0 += Square(own - Load(candidates + at));
                sum1 += Square(own - Load(candidates + at + pitch));
                sum2 += Square(own - Load(candidates + at + (2 * pitch)));
                sum3 += Square(own - Load(candidates + at + (3 * pitch)));
            }
        }

        Store(distances, sum0);
        Store(distances + across, sum1);
        Store(distances + (2 * across), sum2);
        Store(distances + (3 * across), sum3);
    }

    [MethodImpl(Jit.Inline)]
    private static Vector<float> Square(Vector<float> value) => value * value;

    /// <summary>The indices of the least distances, in order.</summary>
    [MethodImpl(Jit.Inline)]
    private static void KeepLeast(float* distances, int count, Span<int> least)
    {
        float worst = float.PositiveInfinity;
        int kept = 0;
        for (int index = 0; index < count; index++)
        {
            float distance = distances[index];
            if (distance >= worst)
                continue;
            int place = kept < least.Length ? kept++ : kept - 1;
            for (; place > 0 && distances[least[place - 1]] > distance; place--)
                least[place] = least[place - 1];
            least[place] = index;
            if (kept == least.Length)
                worst = distances[least[kept - 1]];
        }
    }
}
