using System.Runtime.CompilerServices;
using TvDenoise.Imaging;

namespace TvDenoise.Codecs;

/// <summary>Gathers a page's strips or tiles into channels, with the values that the file stores.</summary>
internal static class TiffSamples
{
    /// <param name="shift">How far after the places in its tags the page's chunks lie.</param>
    public static Channel[] Read(FileBytes file, TiffLayout layout, long shift, Workers workers)
    {
        long[] offsets = layout.Tags.Numbers(layout.IsTiled ? Tag.TileOffsets : Tag.StripOffsets), lengths = layout.Tags.Numbers(layout.IsTiled ? Tag.TileLengths : Tag.StripLengths);
        long across = ((layout.Width - 1) / layout.ChunkWidth) + 1, down = ((layout.Height - 1) / layout.ChunkHeight) + 1;
        long count = across * down * (layout.Samples / layout.ChunkSamples);
        bool plain = layout.Compression == TiffCompression.None;
        Fail.Unless(offsets.Length >= count && (lengths.Length >= count || (plain && lengths.Length == 0)), "some of its strips or tiles are missing");

        int Top(int chunk) => (int)(chunk / across % down) * layout.ChunkHeight;
        int RowsOf(int chunk) => Math.Min(layout.ChunkHeight, layout.Height - Top(chunk));
        long LengthOf(int chunk) => plain ? Math.Min(layout.RowLength * RowsOf(chunk), lengths.Length == 0 ? long.MaxValue : lengths[chunk]) : lengths[chunk];
        for (int chunk = 0; chunk < count; chunk++)
        {
            file.Require(offsets[chunk] + shift, LengthOf(chunk));
            Fail.Unless(offsets[chunk] > 0 && TiffCompression.CouldHold(layout.Compression, LengthOf(chunk), layout.RowLength, RowsOf(chunk)), "a strip or tile is too short");
        }

        Channel[] channels = SampleRows.NewChannels(layout.Samples, (long)layout.Width * layout.Height, layout.Type.IsFloat);
        workers.For((int)count, chunk =>
        {
            byte[] packed;
            lock (file)
                packed = file.Read(offsets[chunk] + shift, LengthOf(chunk));
            byte[] samples = TiffCompression.Unpack(layout, packed, layout.IsTiled && !plain ? layout.ChunkHeight : RowsOf(chunk), workers);
            Channel[] targets = layout.ChunkSamples == layout.Samples ? channels : [channels[chunk / (across * down)]];
            int left = (int)(chunk % across) * layout.ChunkWidth, length = (int)layout.RowLength;
            var (rows, predictor) = (layout.Rows, layout.Predictor);
            for (int y = 0; y < RowsOf(chunk); y++)
            {
                workers.Token.ThrowIfCancellationRequested();
                if (predictor != 1)
                    UndoPredictor(samples.AsSpan(y * length, length), predictor == 3, rows, targets.Length);
                rows.Unpack(samples, y * length, Math.Min(layout.ChunkWidth, layout.Width - left), targets, ((Top(chunk) + y) * layout.Width) + left);
            }
        });
        return channels;
    }

    /// <summary>Turns each sample of 8 or 16 bits into its difference from the same channel of the pixel before.</summary>
    [MethodImpl(Jit.Hot)]
    public static void ApplyPredictor(Span<byte> row, SampleRows rows, int channels)
    {
        int size = rows.Bits / 8, back = size * channels;
        for (int at = row.Length - size; at >= back; at -= size)
            Add(row, at, back, size, rows.BigEndian, -1);
    }

    [MethodImpl(Jit.Hot)]
    private static void UndoPredictor(Span<byte> row, bool floats, SampleRows rows, int channels)
    {
        int size = floats ? 1 : rows.Bits / 8, back = size * channels;
        for (int at = back; at < row.Length; at += size)
            Add(row, at, back, size, rows.BigEndian, 1);
        if (!floats)
            return;

        // The row holds every sample's first byte, then every second byte, and so on.
        byte[] planes = row.ToArray();
        for (int at = 0, width = rows.Bits / 8, count = row.Length / width; at < row.Length; at++)
            row[at] = planes[(at % width * count) + (at / width)];
    }

    [MethodImpl(Jit.Inline)]
    private static void Add(Span<byte> row, int at, int back, int size, bool bigEndian, int sign)
    {
        for (int part = 0, carry = 0; part < size; part++, carry >>= 8)
        {
            int place = at + (bigEndian ? size - 1 - part : part);
            row[place] = (byte)(carry += row[place] + (sign * row[place - back]));
        }
    }
}
