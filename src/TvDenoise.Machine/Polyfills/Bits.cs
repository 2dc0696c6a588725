using System.Runtime.CompilerServices;
#if NET
using System.Numerics;
#endif

namespace TvDenoise.Polyfills;

/// <summary>
/// The positions of the lowest and the highest set bit of a positive number, and the
/// count of all.
/// </summary>
internal static class Bits
{
#if NET
    [MethodImpl(Jit.Inline)]
    public static int Lowest(int value) => BitOperations.TrailingZeroCount(value);

    [MethodImpl(Jit.Inline)]
    public static int Lowest(ulong value) => BitOperations.TrailingZeroCount(value);

    [MethodImpl(Jit.Inline)]
    public static int Highest(int value) => BitOperations.Log2((uint)value);

    [MethodImpl(Jit.Inline)]
    public static int Count(ulong value) => BitOperations.PopCount(value);
#else
    private const int MantissaBits = 52;
    private const int ExponentMask = 0x7FF;
    private const int ExponentBias = 1023;

    [MethodImpl(Jit.Inline)]
    public static int Lowest(int value) => Highest(value & -value);

    [MethodImpl(Jit.Inline)]
    public static int Lowest(ulong value) => Exponent((long)value & -(long)value);

    [MethodImpl(Jit.Inline)]
    public static int Highest(int value) => Exponent((uint)value | 1);

    public static int Count(ulong value)
    {
        int count = 0;
        for (; value != 0; value &= value - 1)
            count++;
        return count;
    }

    [MethodImpl(Jit.Inline)]
    private static int Exponent(double value) =>
        ((int)(BitConverter.DoubleToInt64Bits(value) >> MantissaBits) & ExponentMask) - ExponentBias;
#endif
}
