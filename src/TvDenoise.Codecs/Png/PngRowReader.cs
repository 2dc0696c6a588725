using TvDenoise.Imaging;

namespace TvDenoise.Codecs.Png;

/// <summary>
/// Reads the rows of a PNG. One thread inflates a band while another unfilters the band
/// before.
/// </summary>
internal sealed class PngRowReader
{
    private const int BandBytes = 1 << 19;
    private const int BestDeflateRatio = 1032;

    private static readonly Pass[] Whole = [new(0, 0, 1, 1)];

    private static readonly Pass[] Adam7 =
    [
        new(Left: 0, Top: 0, Across: 8, Down: 8),
        new(Left: 4, Top: 0, Across: 8, Down: 8),
        new(Left: 0, Top: 4, Across: 4, Down: 8),
        new(Left: 2, Top: 0, Across: 4, Down: 4),
        new(Left: 0, Top: 2, Across: 2, Down: 4),
        new(Left: 1, Top: 0, Across: 2, Down: 2),
        new(Left: 0, Top: 1, Across: 1, Down: 2),
    ];

    private readonly PngHeader _header;
    private readonly Pass _pass;
    private readonly Channel[] _channels;
    private readonly int _columns;
    private readonly int _rows;

    /// <summary>With the byte that names the filter.</summary>
    private readonly int _storedLength;

    private byte[] _row;
    private byte[] _above;

    private PngRowReader(PngHeader header, Pass pass, Channel[] channels)
    {
        _header = header;
        _pass = pass;
        _channels = channels;
        _columns = (header.Width - pass.Left + pass.Across - 1) / pass.Across;
        _rows = _columns == 0 ? 0 : (header.Height - pass.Top + pass.Down - 1) / pass.Down;
        int rowLength = header.RowLength(_columns);
        _storedLength = 1 + rowLength;
        _row = new byte[PngFilters.Margin + rowLength];
        _above = new byte[_row.Length];
    }

    public static Page Read(PngHeader header, MemoryStream packed, Workers workers)
    {
        long unpackedLength = (long)header.RowLength(header.Width) * header.Height;
        Fail.Unless(unpackedLength <= BestDeflateRatio * packed.Length, Fail.EndsEarly);

        Channel[] channels = SampleRows.NewChannels(header.Channels, (long)header.Width * header.Height);
        using var inflater = new Inflater(packed);
        foreach (Pass pass in header.IsInterlaced ? Adam7 : Whole)
            new PngRowReader(header, pass, channels).ReadPass(inflater, workers);
        inflater.Finish();
        return Page.Of(header.Width, header.Height, header.Type, channels);
    }

    private void ReadPass(Inflater inflater, Workers workers)
    {
        int bandRows = Math.Max(1, Math.Min(_rows, BandBytes / _storedLength));
        int bands = (_rows + bandRows - 1) / bandRows;
        byte[][] buffers = [new byte[bandRows * _storedLength], new byte[bandRows * _storedLength]];
        int RowsOf(int band) => Math.Min(bandRows, _rows - (band * bandRows));

        for (int band = 0; band <= bands; band++)
        {
            var steps = new List<Action>();
            if (band < bands)
                steps.Add(() => inflater.Fill(buffers[band % 2], RowsOf(band) * _storedLength));
            if (band > 0)
                steps.Add(() => Unfilter(buffers[(band - 1) % 2], (band - 1) * bandRows, RowsOf(band - 1)));
            workers.For(steps.Count, step => steps[step]());
        }
    }

    private void Unfilter(byte[] band, int firstRow, int rows)
    {
        for (int index = 0; index < rows; index++)
        {
            (_row, _above) = (_above, _row);
            int start = index * _storedLength;
            Buffer.BlockCopy(band, start + 1, _row, PngFilters.Margin, _storedLength - 1);
            PngFilters.Undo((PngFilter)band[start], _row, _above, _header.PixelLength);

            int y = _pass.Top + ((firstRow + index) * _pass.Down);
            int firstPixel = (y * _header.Width) + _pass.Left;
            _header.Rows.Unpack(_row, PngFilters.Margin, _columns, _channels, firstPixel, _pass.Across);
        }
    }

    /// <summary>The first column and row of a pass, and the steps between its columns and rows.</summary>
    private sealed record Pass(int Left, int Top, int Across, int Down);
}
