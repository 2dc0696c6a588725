using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using TvDenoise.Imaging;

namespace TvDenoise.Codecs;

/// <summary>Moves samples between channels and rows of interleaved bytes.</summary>
/// <remarks>Samples that do not fill whole bytes start at the high bit.</remarks>
internal readonly record struct SampleRows(int Bits, bool BigEndian = true)
{
    /// <summary>What samples of 32 bits are.</summary>
    public SampleKind Kind { get; init; } = SampleKind.Float;

    /// <summary>Whether a sample is a ushort as this processor has it.</summary>
    public bool IsMachineWord => Bits == 16 && BigEndian != BitConverter.IsLittleEndian;

    public static Channel[] NewChannels(int count, long pixels, bool floats = false)
    {
        var channels = new Channel[count];
        for (int index = 0; index < count; index++)
            channels[index] = floats ? new(new double[pixels]) : new(new ushort[pixels]);
        return channels;
    }

    public static Channel[] ChannelsOf(Page page) =>
        page.Alpha is null ? page.Colors : [.. page.Colors, page.Alpha];

    /// <summary>Looks indices up in a table for each channel.</summary>
    public static Channel[] Expand(ushort[] indices, IEnumerable<ushort[]> tables) =>
        [.. tables.Select(table => new Channel(LookUp(indices, table)))];

    public long Length(long pixels, int channels) => ((pixels * channels * Bits) + 7) / 8;

    /// <param name="pixel">Where in the channels the row's first pixel goes.</param>
    /// <param name="step">How far apart the row's pixels lie in the channels.</param>
    public void Unpack(byte[] row, int at, int count, Channel[] channels, int pixel, int step = 1)
    {
        if (count <= 0)
            return;
        int stride = channels.Length;
        for (int index = 0; index < stride; index++)
        {
            if (channels[index].Floats is { } floats)
            {
                WideSamples.Unpack(this, row.AsSpan(at), index, stride, floats.AsSpan(pixel, count));
                continue;
            }

            Span<ushort> levels = channels[index].Levels.AsSpan(pixel, ((count - 1) * step) + 1);
            bool isDense = stride == 1 && step == 1;
            if (isDense && IsMachineWord)
                row.AsSpan(at, 2 * count).CopyTo(MemoryMarshal.AsBytes(levels));
            else if (isDense && Bits == 1)
                BitSamples.UnpackBilevel(row.AsSpan(at), levels);
            else if (Bits == 8)
                UnpackBytes(row.AsSpan(at + index), stride, levels, step);
            else if (Bits == 16)
                UnpackWords(row.AsSpan(at + (2 * index)), stride, levels, step);
            else
                BitSamples.Unpack(Bits, row.AsSpan(at), index, stride, levels, step);
        }
    }

    public void Pack(Channel[] channels, int pixel, int count, Span<byte> row)
    {
        int stride = channels.Length;
        if (Bits % 8 != 0)
            row.Slice(0, (int)Length(count, stride)).Clear();
        for (int index = 0; index < stride; index++)
        {
            if (channels[index].Floats is { } floats)
            {
                WideSamples.Pack(this, floats.AsSpan(pixel, count), index, stride, row);
                continue;
            }

            ReadOnlySpan<ushort> levels = channels[index].Levels.AsSpan(pixel, count);
            if (stride == 1 && IsMachineWord)
                MemoryMarshal.AsBytes(levels).CopyTo(row);
            else if (stride == 1 && Bits == 1)
                BitSamples.PackBilevel(levels, row);
            else if (Bits == 8)
                PackBytes(levels, stride, row.Slice(index));
            else if (Bits == 16)
                PackWords(levels, stride, row.Slice(2 * index));
            else
                BitSamples.Pack(Bits, levels, index, stride, row);
        }
    }

    [MethodImpl(Jit.Hot)]
    private static ushort[] LookUp(ushort[] indices, ushort[] table)
    {
        ushort[] levels = Arrays.Uninitialized<ushort>(indices.Length);
        for (int pixel = 0; pixel < levels.Length; pixel++)
        {
            if (indices[pixel] >= table.Length)
                throw Fail.Corrupt("a pixel lies outside its palette");
            levels[pixel] = table[indices[pixel]];
        }

        return levels;
    }

    [MethodImpl(Jit.Hot)]
    private static void UnpackBytes(ReadOnlySpan<byte> row, int stride, Span<ushort> levels, int step)
    {
        int done = 0;
        if (stride == 1 && step == 1 && Vector.IsHardwareAccelerated)
        {
            Span<Vector<ushort>> halves = MemoryMarshal.Cast<ushort, Vector<ushort>>(levels);
            ReadOnlySpan<Vector<byte>> bytes = MemoryMarshal.Cast<byte, Vector<byte>>(row.Slice(0, levels.Length));
            for (int index = 0; index < bytes.Length; index++, done += Vector<byte>.Count)
                Vector.Widen(bytes[index], out halves[2 * index], out halves[(2 * index) + 1]);
        }

        for (int from = done, to = done; to < levels.Length; from += stride, to += step)
            levels[to] = row[from];
    }

    [MethodImpl(Jit.Hot)]
    private static void PackBytes(ReadOnlySpan<ushort> levels, int stride, Span<byte> row)
    {
        int done = 0;
        if (stride == 1 && Vector.IsHardwareAccelerated)
        {
            ReadOnlySpan<Vector<ushort>> halves = MemoryMarshal.Cast<ushort, Vector<ushort>>(levels);
            Span<Vector<byte>> bytes = MemoryMarshal.Cast<byte, Vector<byte>>(row.Slice(0, levels.Length));
            for (int index = 0; index < bytes.Length; index++, done += Vector<byte>.Count)
                bytes[index] = Vector.Narrow(halves[2 * index], halves[(2 * index) + 1]);
        }

        for (int from = done, to = done; from < levels.Length; from++, to += stride)
            row[to] = (byte)levels[from];
    }

    [MethodImpl(Jit.Hot)]
    private void UnpackWords(ReadOnlySpan<byte> row, int stride, Span<ushort> levels, int step)
    {
        int high = BigEndian ? 0 : 1;
        int low = 1 - high;
        for (int from = 0, to = 0; to < levels.Length; from += 2 * stride, to += step)
            levels[to] = (ushort)((row[from + high] << 8) | row[from + low]);
    }

    [MethodImpl(Jit.Hot)]
    private void PackWords(ReadOnlySpan<ushort> levels, int stride, Span<byte> row)
    {
        int high = BigEndian ? 0 : 1;
        int low = 1 - high;
        for (int from = 0, to = 0; from < levels.Length; from++, to += 2 * stride)
        {
            row[to + high] = (byte)(levels[from] >> 8);
            row[to + low] = (byte)levels[from];
        }
    }
}
