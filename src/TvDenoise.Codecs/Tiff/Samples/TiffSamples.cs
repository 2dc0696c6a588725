using TvDenoise.Imaging;

namespace TvDenoise.Codecs;

/// <summary>Gathers a page's strips or tiles into channels, with the values that the file stores.</summary>
internal sealed class TiffSamples(FileBytes file, TiffImage image, Workers workers, Action<string> warn)
{
    private readonly TiffLayout _layout = image.Layout;
    private readonly TiffChunks _chunks = image.Chunks;

    /// <param name="plane">Counted among those that follow the directory's own.</param>
    public Channel[] Read(int plane)
    {
        long shift = plane == 0 ? 0 : plane * _chunks.StoredBytes;
        long pixels = (long)_layout.Width * _layout.Height;
        Channel[] channels = SampleRows.NewChannels(_layout.Samples, pixels, _layout.Type.IsFloat);
        workers.For(_chunks.Extents.Length, chunk =>
        {
            Extent extent = _chunks.Extents[chunk];
            byte[] samples = Unpack(file.Read(extent.Start + shift, extent.Length), _chunks.StoredRows(chunk));
            Scatter(samples, chunk, _layout.IsPlanar ? [channels[_chunks.Plane(chunk)]] : channels);
        });
        return channels;
    }

    private byte[] Unpack(byte[] packed, int rows)
    {
        if (_layout.Compression == Compression.Jpeg)
            return TiffJpeg.Decode(_layout, TiffJpeg.WithTables(_layout, packed), rows, workers, warn);
        if (_layout.Compression == Compression.OldJpeg)
            return TiffJpeg.Decode(_layout, new OldJpeg(file, _layout).Assemble(packed, rows), rows, workers, warn);

        byte[] samples = TiffCompression.Unpack(_layout, packed, rows, warn);
        return _layout.IsRawYCbCr && !_layout.IsPlanar ? YCbCr.Upsample(_layout, samples, rows) : samples;
    }

    private void Scatter(byte[] samples, int chunk, Channel[] channels)
    {
        SampleRows rows = _layout.Rows;
        int rowLength = (int)_layout.RowLength;
        int left = _chunks.Left(chunk);
        int width = Math.Min(_layout.ChunkWidth, _layout.Width - left);
        int height = _chunks.Rows(chunk);
        int firstPixel = (_chunks.Top(chunk) * _layout.Width) + left;
        for (int y = 0; y < height; y++)
        {
            workers.Token.ThrowIfCancellationRequested();
            if (_layout.Predictor != TiffPredictor.None)
                TiffPredictor.Undo(samples.AsSpan(y * rowLength, rowLength), _layout.Predictor, rows, channels.Length);
            rows.Unpack(samples, y * rowLength, width, channels, firstPixel + (y * _layout.Width));
        }
    }
}
