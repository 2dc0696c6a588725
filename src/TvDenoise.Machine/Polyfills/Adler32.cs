using System.Buffers.Binary;
using System.Runtime.CompilerServices;

namespace TvDenoise.Polyfills;

/// <summary>The checksum that ends a zlib stream.</summary>
/// <param name="Low">One more than the sum of the bytes.</param>
/// <param name="High">The sum of what <paramref name="Low"/> was after each byte.</param>
internal readonly record struct Adler32(uint Low, uint High)
{
    public const int Length = 4;

    private const uint Modulus = 65521;

    /// <summary>So many bytes can be summed before a sum could overflow.</summary>
    private const int LongestRun = 5552;

    public static Adler32 Empty => new(1, 0);

    public static Adler32 Parse(ReadOnlySpan<byte> bytes) =>
        new(BinaryPrimitives.ReadUInt16BigEndian(bytes.Slice(2)), BinaryPrimitives.ReadUInt16BigEndian(bytes));

    public byte[] ToBytes() => [(byte)(High >> 8), (byte)High, (byte)(Low >> 8), (byte)Low];

    [MethodImpl(Jit.Hot)]
    public Adler32 Append(byte[] bytes, int start, int count)
    {
        uint low = Low;
        uint high = High;
        for (int end = start + count; start < end;)
        {
            for (int stop = start + Math.Min(LongestRun, end - start); start < stop; start++)
            {
                low += bytes[start];
                high += low;
            }

            low %= Modulus;
            high %= Modulus;
        }

        return new Adler32(low, high);
    }

    /// <summary>
    /// As if the <paramref name="count"/> bytes that have this other checksum were
    /// appended.
    /// </summary>
    public Adler32 Append(Adler32 other, long count)
    {
        long sum = Low + Modulus - 1;
        long low = other.Low + sum;
        long high = High + other.High + (count * sum);
        return new Adler32((uint)(low % Modulus), (uint)(high % Modulus));
    }
}
