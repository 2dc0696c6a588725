using TvDenoise.Imaging;

namespace TvDenoise.Codecs.Tiff;

/// <summary>Packs the channels of one directory into strips or tiles.</summary>
internal sealed class ChunkPacker(Page page, StoredForm form, bool bigEndian)
{
    private readonly SampleRows _rows = new(page.Type.BitDepth, bigEndian) { Kind = page.Type.Kind };

    /// <returns>In reading order, and plane after plane.</returns>
    public byte[][] Pack(Workers workers)
    {
        int width = form.ChunkWidth;
        int across = ((page.Width - 1) / width) + 1;
        int down = ((page.Height - 1) / form.ChunkHeight) + 1;
        var chunks = new byte[across * down * (form.Samples / form.ChunkSamples)][];
        workers.For(chunks.Length, chunk =>
        {
            int left = chunk % across * width;
            int top = chunk / across % down * form.ChunkHeight;
            int columns = Math.Min(width, page.Width - left);
            int rows = Math.Min(form.ChunkHeight, page.Height - top);

            // A tile is whole even at the picture's edge.
            int height = form.IsTiled ? form.ChunkHeight : rows;
            int length = height * form.RowLength;
            byte[] samples = form.IsTiled ? new byte[length] : Arrays.Uninitialized<byte>(length);
            workers.ForRows(rows, width, (first, end) => Fill(
                samples.AsSpan(first * form.RowLength),
                firstSample: chunk / across / down,
                firstPixel: ((top + first) * page.Width) + left,
                columns,
                rows: end - first));
            chunks[chunk] = form.Jpeg?.Pack(samples, width, height, (columns, rows), workers)
                ?? TiffCompression.Pack(form.Compression, samples, width, height);
        });
        return chunks;
    }

    private void Fill(Span<byte> samples, int firstSample, int firstPixel, int columns, int rows)
    {
        Channel[] channels = [.. form.Channels.Skip(firstSample).Take(form.ChunkSamples)];
        LevelFlip[] flips = [.. Enumerable.Range(firstSample, channels.Length).Select(FlipOf)];
        bool isFlipped = Array.Exists(flips, flip => flip.Mask != 0);
        Channel[] flipped = isFlipped ? SampleRows.NewChannels(channels.Length, columns) : [];

        int rowLength = form.RowLength;
        bool predicts = form.Predicts;
        for (int y = 0; y < rows; y++)
        {
            int pixel = firstPixel + (y * page.Width);
            for (int index = 0; index < flipped.Length; index++)
            {
                Array.Copy(channels[index].Levels, pixel, flipped[index].Levels, 0, columns);
                flips[index].Apply(flipped[index].Levels);
            }

            Span<byte> row = samples.Slice(y * rowLength, rowLength);
            if (isFlipped)
                _rows.Pack(flipped, 0, columns, row);
            else
                _rows.Pack(channels, pixel, columns, row);
            if (predicts)
                TiffPredictor.Apply(row, _rows, channels.Length);
        }
    }

    private LevelFlip FlipOf(int sample) =>
        LevelFlip.For(page.Type, sample == 0 && form.FlipsFirstChannel);
}
