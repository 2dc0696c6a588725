using TvDenoise.Codecs.Png;
using TvDenoise.Codecs.Tiff;

namespace TvDenoise.Codecs.Pdf;

/// <summary>What Flate and LZW may do to rows before packing them: TIFF's differences, or PNG's filters.</summary>
internal sealed record Predictor(long Kind, int Colors, int Bits, int RowLength)
{
    /// <summary>From this number up, each row starts with a byte that names its filter.</summary>
    private const int FirstPngKind = 10;

    private const int MostColors = 4;
    private const int MostColumns = 1 << 27;

    private bool IsPng => Kind >= FirstPngKind;

    public static Predictor Of(PdfValue parameters)
    {
        long kind = parameters["Predictor"].Number ?? TiffPredictor.None;
        if (kind <= TiffPredictor.None)
            return new Predictor(TiffPredictor.None, Colors: 1, Bits: 8, RowLength: 1);

        long colors = parameters["Colors"].Number ?? 1;
        long bits = parameters["BitsPerComponent"].Number ?? 8;
        long columns = parameters["Columns"].Number ?? 1;
        bool isKnown = kind >= FirstPngKind
            ? bits is 1 or 2 or 4 or 8 or 16
            : kind == TiffPredictor.Horizontal && bits is 8 or 16;
        if (!isKnown || colors is < 1 or > MostColors || columns is < 1 or > MostColumns)
            throw Fail.Unsupported($"Predictor {kind} on {columns} columns of {colors} x {bits} bits");
        long rowLength = new SampleRows((int)bits).Length(columns, (int)colors);
        return new Predictor(kind, (int)colors, (int)bits, (int)rowLength);
    }

    /// <summary>How many predicted bytes stand for so many plain ones.</summary>
    public long StoredLength(long length) => IsPng ? length + ((length + RowLength - 1) / RowLength) : length;

    /// <param name="data">It may be changed, and returned.</param>
    public byte[] Undo(byte[] data)
    {
        if (IsPng)
            return UndoFilters(data);
        for (long at = 0; Kind == TiffPredictor.Horizontal && at + RowLength <= data.Length; at += RowLength)
            TiffPredictor.Undo(data.AsSpan((int)at, RowLength), Kind, new SampleRows(Bits), Colors);
        return data;
    }

    private byte[] UndoFilters(byte[] data)
    {
        int rows = data.Length / (1 + RowLength);
        Fail.Unless(rows > 0, Fail.EndsEarly);
        int pixelLength = (int)new SampleRows(Bits).Length(1, Colors);
        var plain = new byte[rows * RowLength];
        var row = new byte[PngFilters.Margin + RowLength];
        var above = new byte[row.Length];
        for (int y = 0; y < rows; y++)
        {
            (row, above) = (above, row);
            int start = y * (1 + RowLength);
            Buffer.BlockCopy(data, start + 1, row, PngFilters.Margin, RowLength);
            PngFilters.Undo((PngFilter)data[start], row, above, pixelLength);
            Buffer.BlockCopy(row, PngFilters.Margin, plain, y * RowLength, RowLength);
        }

        return plain;
    }
}
