using System.Buffers.Binary;
using System.Runtime.CompilerServices;

namespace TvDenoise.Codecs.Png;

/// <summary>The checksum of PNG's chunks, eight bytes at a step.</summary>
internal static class Crc32
{
    private const uint Polynomial = 0xEDB88320;
    private const int Values = 256;

    /// <summary>
    /// For each count of zero bytes from 0 to 7, the remainder of each byte with so
    /// many after it.
    /// </summary>
    private static readonly uint[] Remainders = MakeRemainders();

    /// <param name="before">The checksum of what comes before these bytes.</param>
    [MethodImpl(Jit.Hot)]
    public static uint Of(ReadOnlySpan<byte> bytes, uint before = 0)
    {
        uint[] remainders = Remainders;
        uint crc = ~before;
        for (; bytes.Length >= sizeof(ulong); bytes = bytes.Slice(sizeof(ulong)))
        {
            ulong word = BinaryPrimitives.ReadUInt64LittleEndian(bytes);
            crc = OfFour(remainders, (uint)word ^ crc, zeros: 4)
                ^ OfFour(remainders, (uint)(word >> 32), zeros: 0);
        }

        foreach (byte next in bytes)
            crc = remainders[(byte)(crc ^ next)] ^ (crc >> 8);
        return ~crc;
    }

    [MethodImpl(Jit.Inline)]
    private static uint OfFour(uint[] remainders, uint bytes, int zeros) =>
        remainders[((zeros + 3) * Values) + (byte)bytes]
        ^ remainders[((zeros + 2) * Values) + (byte)(bytes >> 8)]
        ^ remainders[((zeros + 1) * Values) + (byte)(bytes >> 16)]
        ^ remainders[(zeros * Values) + (byte)(bytes >> 24)];

    private static uint[] MakeRemainders()
    {
        var remainders = new uint[sizeof(ulong) * Values];
        for (uint index = 0; index < remainders.Length; index++)
        {
            uint remainder = index < Values ? index : remainders[index - Values];
            for (int bit = 0; bit < 8; bit++)
                remainder = (remainder >> 1) ^ ((remainder & 1) * Polynomial);
            remainders[index] = remainder;
        }

        return remainders;
    }
}
