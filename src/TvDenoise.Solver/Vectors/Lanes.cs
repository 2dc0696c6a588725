using System.Numerics;
using System.Runtime.CompilerServices;
#if NET
using System.Runtime.Intrinsics;
using System.Runtime.Intrinsics.X86;
#endif

namespace TvDenoise.Solver;

/// <summary>What kernels need beyond <see cref="Vector{T}"/>, in both builds.</summary>
internal static unsafe class Lanes
{
    public static int Count
    {
        [MethodImpl(Jit.Inline)]
        get => Vector<int>.Count;
    }

    /// <summary>How many items a vector loop takes. The scalar loop after it takes the rest.</summary>
    [MethodImpl(Jit.Inline)]
    public static int Whole(int count) => Vector.IsHardwareAccelerated ? count & -Count : 0;

    [MethodImpl(Jit.Inline)]
    public static Vector<int> Load(int* source) => Unsafe.ReadUnaligned<Vector<int>>(source);

    [MethodImpl(Jit.Inline)]
    public static void Store(int* target, Vector<int> value) => Unsafe.WriteUnaligned(target, value);

    [MethodImpl(Jit.Inline)]
    public static Vector<int> Clamp(Vector<int> value, Vector<int> low, Vector<int> high) =>
        Vector.Min(Vector.Max(value, low), high);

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

    /// <summary>About value / 2^times. The portable build has no vector shifts.</summary>
    [MethodImpl(Jit.Inline)]
    public static Vector<int> Halve(Vector<int> value, int times) =>
#if NET
        (value + new Vector<int>(1 << (times - 1))) >> times;
#else
        Scale(value, 1f / (1 << times));
#endif

    [MethodImpl(Jit.Inline)]
    public static Vector<int> Scale(Vector<int> value, float factor)
    {
        Vector<float> product = Vector.ConvertToSingle(value) * new Vector<float>(factor);
#if NET
        // From .NET 9 on, the general conversion also saturates, at several times the cost.
        if (Avx.IsSupported && Count == Vector256<int>.Count)
            return Avx.ConvertToVector256Int32WithTruncation(product.AsVector256()).AsVector();
#endif
        return Vector.ConvertToInt32(product);
    }

    /// <summary>A bit for each lane of a comparison, from the lowest.</summary>
    [MethodImpl(Jit.Inline)]
    public static int ToBits(Vector<int> comparison)
    {
#if NET
        if (Count == Vector256<int>.Count)
            return (int)comparison.AsVector256().ExtractMostSignificantBits();
#endif
        if (comparison == Vector<int>.Zero)
            return 0;
        int bits = 0;
        for (int lane = 0; lane < Count; lane++)
            bits |= comparison[lane] & (1 << lane);
        return bits;
    }

    /// <summary>Asks for a cache line ahead of its use, where the machine has a way to ask.</summary>
    [MethodImpl(Jit.Inline)]
    public static void Prefetch(void* address)
    {
#if NET
        if (Sse.IsSupported)
            Sse.Prefetch0(address);
#endif
    }

    /// <summary>A span's own Fill runs unoptimised for the first pictures.</summary>
    [MethodImpl(Kernel.Hot)]
    public static void Fill<TItem>(TItem* items, int count, TItem value)
        where TItem : unmanaged
    {
        var lanes = new Vector<TItem>(value);
        nint x = 0;
        for (; Vector.IsHardwareAccelerated && x + Vector<TItem>.Count <= count; x += Vector<TItem>.Count)
            Unsafe.WriteUnaligned(items + x, lanes);
        for (; x < count; x++)
            items[x] = value;
    }

    /// <summary>Deals a row into its even and odd columns.</summary>
    [MethodImpl(Kernel.Hot)]
    public static void Split(int* row, int width, int* even, int* odd)
    {
        // The second load reaches one column further.
        nint x = 0;
        for (nint whole = Whole((width - 1) / 2); x < whole; x += Count)
        {
            Store(even + x, FirstOfEachPair(row + (2 * x)));
            Store(odd + x, FirstOfEachPair(row + (2 * x) + 1));
        }

        for (; x < width / 2; x++)
        {
            even[x] = row[2 * x];
            odd[x] = row[(2 * x) + 1];
        }

        if (width % 2 == 1)
            even[x] = row[2 * x];
    }

    /// <summary>The inverse of <see cref="Split"/>.</summary>
    [MethodImpl(Kernel.Hot)]
    public static void Merge(int* even, int* odd, int* row, int width)
    {
        nint x = 0;
#if NET
        for (nint whole = Whole(width / 2); x < whole; x += Count)
        {
            Vector<uint> first = Vector.AsVectorUInt32(Load(even + x));
            Vector<uint> second = Vector.AsVectorUInt32(Load(odd + x));
            Vector<ulong> lower = Vector.WidenLower(first) | (Vector.WidenLower(second) << 32);
            Vector<ulong> upper = Vector.WidenUpper(first) | (Vector.WidenUpper(second) << 32);
            Store(row + (2 * x), Vector.AsVectorInt32(lower));
            Store(row + (2 * x) + Count, Vector.AsVectorInt32(upper));
        }
#endif
        for (; x < width / 2; x++)
        {
            row[2 * x] = even[x];
            row[(2 * x) + 1] = odd[x];
        }

        if (width % 2 == 1)
            row[2 * x] = even[x];
    }

    [MethodImpl(Jit.Inline)]
    private static Vector<int> FirstOfEachPair(int* pairs)
    {
        Vector<long> lower = Vector.AsVectorInt64(Load(pairs));
        Vector<long> upper = Vector.AsVectorInt64(Load(pairs + Count));
        return Vector.Narrow(lower, upper);
    }
}
