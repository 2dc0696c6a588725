using System.Numerics;
using System.Runtime.CompilerServices;

namespace TvDenoise.Solver;

/// <summary>What the kernels need beyond <see cref="Vector{T}"/>, which compiles to SSE, AVX2 or NEON.</summary>
internal static unsafe class Lanes
{
    /// <summary>No vector is longer than this many ints.</summary>
    public const int Most = 16;

    private static readonly int[] Numbers = [0, 1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11, 12, 13, 14, 15];

    public static int Count
    {
        [MethodImpl(Jit.Inline)]
        get => Vector<int>.Count;
    }

    /// <summary>How many of <paramref name="count"/> items a vector loop takes. The scalar loop after it takes the rest, or all.</summary>
    [MethodImpl(Jit.Inline)]
    public static int Whole(int count) => Vector.IsHardwareAccelerated ? count & -Count : 0;

    [MethodImpl(Jit.Inline)]
    public static Vector<int> Load(int* source) => Unsafe.ReadUnaligned<Vector<int>>(source);

    [MethodImpl(Jit.Inline)]
    public static void Store(int* target, Vector<int> value) => Unsafe.WriteUnaligned(target, value);

    [MethodImpl(Jit.Inline)]
    public static Vector<int> Clamp(Vector<int> value, Vector<int> low, Vector<int> high) => Vector.Min(Vector.Max(value, low), high);

    /// <summary>All bits set in the first lanes, and none in the others.</summary>
    [MethodImpl(Jit.Inline)]
    public static Vector<int> FirstLanes(nint count) => Vector.LessThan(new Vector<int>(Numbers), new Vector<int>((int)count));

    /// <summary>Without branches, which would be guessed wrong half of the time.</summary>
    [MethodImpl(Jit.Inline)]
    public static int Clamp(int value, int low, int high)
    {
        long over = (long)value - high, under = (long)value - low;
        return (int)(value - (over & ~(over >> 63)) - (under & (under >> 63)));
    }

    [MethodImpl(Jit.Inline)]
    public static Vector<int> ShiftRight(Vector<int> value, int bits)
    {
#if NET
        return value >> bits;
#else
        for (int lane = 0; lane < Count; lane++)
            ((int*)&value)[lane] >>= bits;
        return value;
#endif
    }

    /// <summary>About (1 - 2^-damping) of each value.</summary>
    [MethodImpl(Jit.Inline)]
    public static Vector<int> Damp(Vector<int> value, int damping) =>
#if NET
        value - (value >> damping);
#else
        value - Vector.ConvertToInt32(Vector.ConvertToSingle(value) * new Vector<float>(1f / (1 << damping)));
#endif

    /// <summary>Deals a row into its even and odd columns.</summary>
    [MethodImpl(Jit.Hot)]
    public static void Split(int* row, int width, int* even, int* odd)
    {
        // Narrowing keeps the first of each pair of ints. The second load reaches one column further.
        nint x = 0;
        for (nint whole = Whole((width - 1) / 2); x < whole; x += Count)
        {
            Store(even + x, Firsts(row + (2 * x)));
            Store(odd + x, Firsts(row + (2 * x) + 1));
        }

        for (x *= 2; x < width; x++)
            ((x & 1) == 0 ? even : odd)[x >> 1] = row[x];

        [MethodImpl(Jit.Inline)]
        static Vector<int> Firsts(int* pairs) => Vector.Narrow(Vector.AsVectorInt64(Load(pairs)), Vector.AsVectorInt64(Load(pairs + Count)));
    }

    /// <summary>The inverse of <see cref="Split"/>.</summary>
    [MethodImpl(Jit.Hot)]
    public static void Merge(int* even, int* odd, int* row, int width)
    {
        nint x = 0;
#if NET
        for (nint whole = Whole(width / 2); x < whole; x += Count)
        {
            Vector<uint> first = Vector.AsVectorUInt32(Load(even + x)), second = Vector.AsVectorUInt32(Load(odd + x));
            Store(row + (2 * x), Vector.AsVectorInt32(Vector.WidenLower(first) | (Vector.WidenLower(second) << 32)));
            Store(row + (2 * x) + Count, Vector.AsVectorInt32(Vector.WidenUpper(first) | (Vector.WidenUpper(second) << 32)));
        }
#endif
        for (x *= 2; x < width; x++)
            row[x] = ((x & 1) == 0 ? even : odd)[x >> 1];
    }
}
