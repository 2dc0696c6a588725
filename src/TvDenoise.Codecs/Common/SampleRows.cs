using System.Runtime.CompilerServices;
using TvDenoise.Imaging;

namespace TvDenoise.Codecs;

/// <summary>Moves samples between channels and rows of interleaved bytes, in which samples of odd sizes start at the high bit.</summary>
internal readonly record struct SampleRows(int Bits, bool BigEndian = true)
{
    public static Channel[] NewChannels(int count, long pixels, bool floats = false)
    {
        var channels = new Channel[count];
        for (int index = 0; index < count; index++)
            channels[index] = floats ? new Channel(new double[pixels]) : new Channel(new ushort[pixels]);
        return channels;
    }

    public static Channel[] ChannelsOf(Page page) => page.Alpha is null ? page.Colors : [.. page.Colors, page.Alpha];

    /// <summary>Looks indices up in a table for each channel.</summary>
    public static Channel[] Expand(ushort[] indices, IEnumerable<ushort[]> tables) => [.. tables.Select(table =>
        new Channel(Array.ConvertAll(indices, index => index < table.Length ? table[index] : throw Fail.Corrupt("a pixel lies outside its palette"))))];

    public long Length(long pixels, int channels) => ((pixels * channels * Bits) + 7) / 8;

    /// <param name="pixel">Where in the channels the row's first pixel goes; the others follow <paramref name="step"/> apart.</param>
    [MethodImpl(Jit.Hot)]
    public unsafe void Unpack(byte[] row, int at, int count, Channel[] channels, int pixel, int step = 1)
    {
        int bits = Bits, stride = channels.Length;
        for (int index = 0; index < stride; index++)
        {
            if (channels[index].Floats is { } floats)
            {
                for (int x = 0; x < count; x++)
                {
                    long word = row.Number(at + ((((long)x * stride) + index) * (bits / 8)), bits / 8, BigEndian);
                    int half = (int)word;
                    floats[pixel + x] = bits == 64 ? *(double*)&word : *(float*)&half;
                }

                continue;
            }

            ushort[] levels = channels[index].Levels;
            int high = BigEndian ? 0 : 1, to = pixel, end = pixel + (count * step);
            if (bits == 8)
            {
                for (int from = at + index; to < end; to += step, from += stride)
                    levels[to] = row[from];
            }
            else if (bits == 16)
            {
                for (int from = at + (2 * index); to < end; to += step, from += 2 * stride)
                    levels[to] = (ushort)((row[from + high] << 8) | row[from + 1 - high]);
            }
            else
            {
                for (long bit = (long)index * bits; to < end; to += step, bit += stride * bits)
                {
                    int span = (int)((bit & 7) + bits + 7) >> 3;
                    levels[to] = (ushort)((row.Number(at + (bit >> 3), span, bigEndian: true) >> (int)((8 * span) - (bit & 7) - bits)) & ((1 << bits) - 1));
                }
            }
        }
    }

    [MethodImpl(Jit.Hot)]
    public unsafe void Pack(Channel[] channels, int pixel, int count, Span<byte> row)
    {
        int bits = Bits, stride = channels.Length;
        if (bits % 8 != 0)
            row.Slice(0, (int)Length(count, stride)).Clear();
        for (int index = 0; index < stride; index++)
        {
            if (channels[index].Floats is { } floats)
            {
                for (int x = 0, size = bits / 8; x < count; x++)
                {
                    double value = floats[pixel + x];
                    float single = (float)value;
                    long word = bits == 64 ? *(long*)&value : *(int*)&single;
                    for (int part = 0; part < size; part++)
                        row[(((x * stride) + index) * size) + (BigEndian ? size - 1 - part : part)] = (byte)(word >> (8 * part));
                }

                continue;
            }

            ReadOnlySpan<ushort> levels = channels[index].Levels.AsSpan(pixel, count);
            if (bits == 8)
            {
                for (int x = 0, to = index; x < levels.Length; x++, to += stride)
                    row[to] = (byte)levels[x];
            }
            else if (bits == 16)
            {
                for (int x = 0, to = 2 * index, high = BigEndian ? 0 : 1; x < levels.Length; x++, to += 2 * stride)
                    (row[to + high], row[to + 1 - high]) = ((byte)(levels[x] >> 8), (byte)levels[x]);
            }
            else
            {
                for (long x = 0, bit = (long)index * bits; x < count; x++, bit += stride * bits)
                {
                    int window = levels[(int)x] << (int)(24 - (bit & 7) - bits);
                    for (int to = (int)(bit >> 3); window != 0; to++, window = (window << 8) & 0xFFFFFF)
                        row[to] |= (byte)(window >> 16);
                }
            }
        }
    }
}
