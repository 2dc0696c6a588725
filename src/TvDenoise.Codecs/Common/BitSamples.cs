using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;

namespace TvDenoise.Codecs;

/// <summary>Packs and unpacks samples that do not fill whole bytes, high bit first.</summary>
internal static class BitSamples
{
    /// <summary>A sample of up to 16 bits lies within this many, from the start of its byte.</summary>
    private const int WindowBits = 24;

    /// <summary>Multiplies the low bits of four ushorts into one nibble, the first on top.</summary>
    private const ulong GatherFour = (1UL << 63) | (1UL << 46) | (1UL << 29) | (1UL << 12);

    /// <summary>For each nibble, its four bits as four ushorts.</summary>
    private static readonly ulong[] SpreadFour = [.. Enumerable.Range(0, 16).Select(Spread)];

    /// <param name="channel">Which of each pixel's <paramref name="stride"/> samples to take.</param>
    [MethodImpl(Jit.Hot)]
    public static void Unpack(
        int bits, ReadOnlySpan<byte> row, int channel, int stride, Span<ushort> levels, int step)
    {
        int mask = (1 << bits) - 1;
        long bit = (long)channel * bits;
        for (int to = 0; to < levels.Length; to += step, bit += stride * bits)
        {
            long end = bit + bits;
            int window = 0;
            for (int from = (int)(bit >> 3); from < (end + 7) >> 3; from++)
                window = (window << 8) | row[from];
            int spareBits = (int)(-end & 7);
            levels[to] = (ushort)((window >> spareBits) & mask);
        }
    }

    /// <summary>Sets bits in a row that was cleared.</summary>
    [MethodImpl(Jit.Hot)]
    public static void Pack(
        int bits, ReadOnlySpan<ushort> levels, int channel, int stride, Span<byte> row)
    {
        const int WindowMask = (1 << WindowBits) - 1;
        long bit = (long)channel * bits;
        for (int from = 0; from < levels.Length; from++, bit += stride * bits)
        {
            int window = levels[from] << (WindowBits - (int)(bit & 7) - bits);
            for (int to = (int)(bit >> 3); window != 0; to++)
            {
                row[to] |= (byte)(window >> (WindowBits - 8));
                window = (window << 8) & WindowMask;
            }
        }
    }

    /// <summary>One channel of one bit, a byte at a time.</summary>
    [MethodImpl(Jit.Hot)]
    public static void UnpackBilevel(ReadOnlySpan<byte> row, Span<ushort> levels)
    {
        int wholeBytes = levels.Length / 8;
        ulong[] spread = SpreadFour;
        Span<ulong> fours = MemoryMarshal.Cast<ushort, ulong>(levels);
        for (int at = 0; at < wholeBytes; at++)
        {
            fours[2 * at] = spread[row[at] >> 4];
            fours[(2 * at) + 1] = spread[row[at] & 15];
        }

        Unpack(1, row.Slice(wholeBytes), 0, 1, levels.Slice(8 * wholeBytes), 1);
    }

    /// <inheritdoc cref="UnpackBilevel"/>
    [MethodImpl(Jit.Hot)]
    public static void PackBilevel(ReadOnlySpan<ushort> levels, Span<byte> row)
    {
        int wholeBytes = BitConverter.IsLittleEndian ? levels.Length / 8 : 0;
        ReadOnlySpan<ulong> fours = MemoryMarshal.Cast<ushort, ulong>(levels);
        for (int at = 0; at < wholeBytes; at++)
        {
            ulong high = (fours[2 * at] * GatherFour) >> 60;
            ulong low = (fours[(2 * at) + 1] * GatherFour) >> 60;
            row[at] = (byte)((high << 4) | low);
        }

        Pack(1, levels.Slice(8 * wholeBytes), 0, 1, row.Slice(wholeBytes));
    }

    private static ulong Spread(int nibble)
    {
        Span<ushort> levels = stackalloc ushort[4];
        Unpack(1, [(byte)(nibble << 4)], 0, 1, levels, 1);
        return MemoryMarshal.Cast<ushort, ulong>(levels)[0];
    }
}
