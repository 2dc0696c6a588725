using System.Runtime.CompilerServices;

namespace TvDenoise.Polyfills;

/// <summary>The positions of the lowest and the highest set bit of a positive number.</summary>
internal static class Bits
{
#if NET
    [MethodImpl(Jit.Inline)]
    public static int Lowest(int value) => System.Numerics.BitOperations.TrailingZeroCount(value);

    [MethodImpl(Jit.Inline)]
    public static int Highest(int value) => System.Numerics.BitOperations.Log2((uint)value);
#else
    [MethodImpl(Jit.Inline)]
    public static int Lowest(int value) => Highest(value & -value);

    public static int Highest(int value)
    {
        int bit = 0;
        while ((value >>= 1) != 0)
            bit++;
        return bit;
    }
#endif
}
