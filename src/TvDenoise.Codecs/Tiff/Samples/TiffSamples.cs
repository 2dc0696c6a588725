using TvDenoise.Imaging;

namespace TvDenoise.Codecs.Tiff;

/// <summary>Gathers a directory's strips or tiles into pages.</summary>
internal sealed class TiffSamples(FileBytes file, TiffImage image, Workers workers, Action<string> warn)
{
    private readonly TiffLayout _layout = image.Layout;
    private readonly TiffChunks _chunks = image.Chunks;

    /// <param name="plane">Counted among those that follow the directory's own.</param>
    public Page[] Read(int plane = 0)
    {
        long shift = plane == 0 ? 0 : plane * _chunks.StoredBytes;
        Channel[] channels = [.. Enumerable.Range(0, _layout.Samples).Select(_ => NewChannel())];
        workers.For(_chunks.Extents.Length, chunk =>
        {
            Extent extent = _chunks.Extents[chunk];
            if (extent.Length == 0)
                return;
            byte[] packed = file.Read(extent.Start + shift, extent.Length);
            byte[] samples = Unpack(packed, _chunks.StoredRows(chunk));
            Scatter(samples, chunk, _layout.IsPlanar ? [channels[_chunks.Plane(chunk)]] : channels);
        });
        return image.Colors.Interpret(channels);
    }

    /// <summary>Not cleared if the chunks cover every pixel.</summary>
    private Channel NewChannel()
    {
        int pixels = _layout.Width * _layout.Height;
        Channel channel = _layout.Type.IsFloat
            ? new Channel(Arrays.Uninitialized<double>(pixels))
            : new Channel(Arrays.Uninitialized<ushort>(pixels));
        if (!_chunks.IsSparse)
            return channel;

        if (channel.Floats is { } floats)
            floats.AsSpan().Fill(image.Colors.Blank);
        else
            channel.Levels.AsSpan().Fill((ushort)((long)image.Colors.Blank & _layout.Type.MaxLevel));
        return channel;
    }

    private byte[] Unpack(byte[] packed, int rows)
    {
        if (_layout.Compression.IsJpeg())
        {
            byte[] stream = _layout.Compression == Compression.OldJpeg
                ? new OldJpeg(file, _layout).Assemble(packed, rows)
                : TiffJpeg.WithTables(_layout, packed);
            return TiffJpeg.Decode(_layout, stream, rows, workers, warn);
        }

        byte[] samples = TiffCompression.Unpack(_layout, packed, rows, warn);
        return _layout.IsInYCbCrUnits ? YCbCr.Upsample(_layout, samples, rows) : samples;
    }

    private void Scatter(byte[] samples, int chunk, Channel[] channels)
    {
        SampleRows rows = _layout.Rows;
        int rowLength = (int)_layout.RowLength;
        int left = _chunks.Left(chunk);
        int width = Math.Min(_layout.ChunkWidth, _layout.Width - left);
        int height = _chunks.Rows(chunk);
        int firstPixel = (_chunks.Top(chunk) * _layout.Width) + left;

        // Many writers put a whole page into one strip.
        workers.ForRows(height, width, (first, end) =>
        {
            for (int y = first; y < end; y++)
            {
                Span<byte> row = samples.AsSpan(y * rowLength, rowLength);
                if (_layout.Predictor != TiffPredictor.None)
                    TiffPredictor.Undo(row, _layout.Predictor, rows, channels.Length);
                rows.Unpack(samples, y * rowLength, width, channels, firstPixel + (y * _layout.Width));
            }
        });
    }
}
