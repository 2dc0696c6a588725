using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using TvDenoise.Imaging;
using static System.Buffers.Binary.BinaryPrimitives;

namespace TvDenoise.Codecs;

/// <summary>Packs and unpacks the samples that are held as doubles: those of 32 and 64 bits.</summary>
internal static class WideSamples
{
    /// <param name="channel">Which of each pixel's <paramref name="stride"/> samples to take.</param>
    [MethodImpl(Jit.Hot)]
    public static void Unpack(
        SampleRows form, ReadOnlySpan<byte> row, int channel, int stride, Span<double> values)
    {
        if (AreMachineSingles(form))
        {
            ReadOnlySpan<float> singles = MemoryMarshal.Cast<byte, float>(row);
            for (int x = 0; x < values.Length; x++)
                values[x] = singles[(x * stride) + channel];
            return;
        }

        int size = form.Bits / 8;
        for (int x = 0; x < values.Length; x++)
        {
            ReadOnlySpan<byte> sample = row.Slice(((x * stride) + channel) * size);
            if (size == sizeof(double))
            {
                long bits = form.BigEndian ? ReadInt64BigEndian(sample) : ReadInt64LittleEndian(sample);
                values[x] = BitConverter.Int64BitsToDouble(bits);
            }
            else
            {
                int bits = form.BigEndian ? ReadInt32BigEndian(sample) : ReadInt32LittleEndian(sample);
                values[x] = ValueOf(bits, form.Kind);
            }
        }
    }

    [MethodImpl(Jit.Hot)]
    public static void Pack(
        SampleRows form, ReadOnlySpan<double> values, int channel, int stride, Span<byte> row)
    {
        if (AreMachineSingles(form))
        {
            Span<float> singles = MemoryMarshal.Cast<byte, float>(row);
            for (int x = 0; x < values.Length; x++)
                singles[(x * stride) + channel] = (float)values[x];
            return;
        }

        int size = form.Bits / 8;
        for (int x = 0; x < values.Length; x++)
        {
            Span<byte> sample = row.Slice(((x * stride) + channel) * size, size);
            if (size == sizeof(double))
                WriteInt64LittleEndian(sample, BitConverter.DoubleToInt64Bits(values[x]));
            else
                WriteInt32LittleEndian(sample, BitsOf(values[x], form.Kind));
            if (form.BigEndian)
                sample.Reverse();
        }
    }

    private static bool AreMachineSingles(SampleRows form) =>
        form is { Bits: 32, Kind: SampleKind.Float } && form.BigEndian != BitConverter.IsLittleEndian;

    [MethodImpl(Jit.Inline)]
    private static unsafe double ValueOf(int bits, SampleKind kind) => kind switch
    {
        SampleKind.Float => (double)*(float*)&bits,
        SampleKind.Signed => bits,
        _ => (uint)bits,
    };

    [MethodImpl(Jit.Inline)]
    private static unsafe int BitsOf(double value, SampleKind kind)
    {
        if (kind != SampleKind.Float)
            return (int)(long)value;
        float single = (float)value;
        return *(int*)&single;
    }
}
