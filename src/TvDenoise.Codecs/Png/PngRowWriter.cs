using TvDenoise.Imaging;

namespace TvDenoise.Codecs.Png;

/// <summary>Filters and packs the rows of a PNG in bands, which together are one zlib stream.</summary>
internal static class PngRowWriter
{
    /// <summary>A band cannot refer back to the one before, which costs little at this size.</summary>
    private const int BandBytes = 1 << 19;

    public static void Write(PngHeader header, Channel[] channels, Action<byte[]> emit, Workers workers)
    {
        int bandRows = Math.Max(1, BandBytes / header.RowLength(header.Width));
        int bands = (header.Height + bandRows - 1) / bandRows;

        byte[] Band(int band)
        {
            int top = band * bandRows;
            return Filtered(header, channels, top, Math.Min(bandRows, header.Height - top));
        }

        Zlib.Pack(bands, Band, emit, workers);
    }

    private static byte[] Filtered(PngHeader header, Channel[] channels, int top, int rows)
    {
        int length = header.RowLength(header.Width);
        var row = new byte[PngFilters.Margin + length];
        var above = new byte[row.Length];
        void Load(int y) =>
            header.Rows.Pack(channels, y * header.Width, header.Width, row.AsSpan(PngFilters.Margin));

        if (top > 0)
            Load(top - 1);
        byte[] band = Arrays.Uninitialized<byte>(rows * (1 + length));
        for (int index = 0; index < rows; index++)
        {
            (row, above) = (above, row);
            Load(top + index);
            int start = index * (1 + length);
            band[start] = (byte)PngFilter.Paeth;
            PngFilters.ApplyPaeth(row, above, header.PixelLength, band.AsSpan(start + 1, length));
        }

        return band;
    }
}
