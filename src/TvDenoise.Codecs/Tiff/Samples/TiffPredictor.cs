using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using TvDenoise.Imaging;

namespace TvDenoise.Codecs.Tiff;

/// <summary>Stores each sample as its difference from the same channel of the pixel before.</summary>
internal static class TiffPredictor
{
    public const int None = 1;
    public const int Horizontal = 2;
    public const int Floats = 3;

    public static bool Suits(long predictor, SampleType type) => predictor switch
    {
        None => true,
        Horizontal => type.BitDepth is 8 or 16 or 32 or 64,
        Floats => type.Kind == SampleKind.Float,
        _ => false,
    };

    [MethodImpl(Jit.Hot)]
    public static void Apply(Span<byte> row, SampleRows rows, int channels)
    {
        if (rows.IsMachineWord)
        {
            Span<ushort> words = MemoryMarshal.Cast<byte, ushort>(row);
            for (int at = words.Length - 1; at >= channels; at--)
                words[at] -= words[at - channels];
            return;
        }

        int size = rows.Bits / 8;
        int back = size * channels;
        for (int at = row.Length - size; at >= back; at -= size)
            Add(row, at, back, size, rows.BigEndian, sign: -1);
    }

    [MethodImpl(Jit.Hot)]
    public static void Undo(Span<byte> row, long predictor, SampleRows rows, int channels)
    {
        if (rows.IsMachineWord)
        {
            Span<ushort> words = MemoryMarshal.Cast<byte, ushort>(row);
            for (int at = channels; at < words.Length; at++)
                words[at] += words[at - channels];
            return;
        }

        int size = predictor == Floats ? 1 : rows.Bits / 8;
        int back = size * channels;
        for (int at = back; at < row.Length; at += size)
            Add(row, at, back, size, rows.BigEndian, sign: 1);
        if (predictor == Floats)
            Interleave(row, rows.Bits / 8);
    }

    /// <summary>The row holds every sample's first byte, then every second byte, and so on.</summary>
    [MethodImpl(Jit.Hot)]
    private static void Interleave(Span<byte> row, int size)
    {
        byte[] planes = row.ToArray();
        int count = row.Length / size;
        for (int part = 0; part < size; part++)
        {
            for (int sample = 0; sample < count; sample++)
                row[(sample * size) + part] = planes[(part * count) + sample];
        }
    }

    /// <summary>Adds or subtracts numbers of any size, byte by byte.</summary>
    [MethodImpl(Jit.Inline)]
    private static void Add(Span<byte> row, int at, int back, int size, bool bigEndian, int sign)
    {
        int carry = 0;
        for (int part = 0; part < size; part++)
        {
            int place = at + (bigEndian ? size - 1 - part : part);
            int sum = carry + row[place] + (sign * row[place - back]);
            row[place] = (byte)sum;
            carry = sum >> 8;
        }
    }
}
