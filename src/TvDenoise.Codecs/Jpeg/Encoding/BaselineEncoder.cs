using TvDenoise.Imaging;

namespace TvDenoise.Codecs.Jpeg;

/// <summary>Codes a page as baseline JPEG, in bands that restart markers keep apart.</summary>
/// <remarks>
/// The bands depend on the page alone, so the bytes are the same on any number of
/// threads.
/// </remarks>
internal static class BaselineEncoder
{
    private const int BandPixels = 1 << 18;

    /// <returns>In order, the pieces of the file from its tables to its end marker.</returns>
    public static byte[][] Encode(Page page, int quality, bool quarterChroma, Workers workers)
    {
        QuantizationTable[] tables = QuantizationFor(page.IsColor, quality);
        return [TableSegments(tables), .. FrameAndScan(page, tables, quarterChroma, workers)];
    }

    /// <summary>A stream of the tables alone, for the pictures of <see cref="WithoutTables"/> to share.</summary>
    public static byte[] Tables(bool isColor, int quality) =>
    [
        JpegMarker.Prefix, JpegMarker.StartOfImage,
        .. TableSegments(QuantizationFor(isColor, quality)),
        JpegMarker.Prefix, JpegMarker.EndOfImage,
    ];

    public static byte[] WithoutTables(Page page, int quality, bool quarterChroma, Workers workers)
    {
        using var stream = new MemoryStream();
        JpegMarker.Write(stream, JpegMarker.StartOfImage);
        foreach (byte[] piece in FrameAndScan(page, QuantizationFor(page.IsColor, quality), quarterChroma, workers))
            stream.Write(piece, 0, piece.Length);
        return stream.ToArray();
    }

    private static QuantizationTable[] QuantizationFor(bool isColor, int quality) =>
        [.. Enumerable.Range(0, isColor ? 2 : 1).Select(kind => QuantizationTable.ForQuality(kind, quality))];

    private static byte[][] FrameAndScan(Page page, QuantizationTable[] tables, bool quarterChroma, Workers workers)
    {
        JpegFrame frame = FrameOf(page, quarterChroma);
        int mcuRowPixels = frame.McuColumns * frame.McuWidth * frame.McuHeight;
        int bandRows = Math.Max(1, BandPixels / mcuRowPixels);
        int bands = (frame.McuRows + bandRows - 1) / bandRows;
        int restartInterval = bands > 1 ? bandRows * frame.McuColumns : 0;

        var coded = new byte[bands][];
        var encoders = new BandEncoder?[workers.Count];
        workers.For(bands, (band, slot) =>
        {
            BandEncoder encoder = encoders[slot] ??= new BandEncoder(page, frame, tables);
            int firstRow = band * bandRows;
            int endRow = Math.Min(firstRow + bandRows, frame.McuRows);
            byte marker = band == bands - 1 ? JpegMarker.EndOfImage : JpegMarker.RestartAfter(band);
            coded[band] = encoder.Encode(firstRow, endRow, marker);
        });
        return [Headers(frame, restartInterval), .. coded];
    }

    private static JpegFrame FrameOf(Page page, bool quarterChroma)
    {
        int factor = page.IsColor && quarterChroma ? 2 : 1;
        JpegComponent luma = new(1, factor, factor, QuantizationTable.Luminance);
        JpegComponent blue = new(2, 1, 1, QuantizationTable.Chrominance);
        JpegComponent red = blue with { Id = 3 };
        JpegComponent[] components = page.IsColor ? [luma, blue, red] : [luma];
        return new JpegFrame(page.Width, page.Height, JpegMarker.Baseline, components);
    }

    private static byte[] TableSegments(QuantizationTable[] tables)
    {
        using var stream = new MemoryStream();
        for (int kind = 0; kind < tables.Length; kind++)
            tables[kind].ToSegment(kind).Write(stream);
        for (int kind = 0; kind < tables.Length; kind++)
        {
            HuffmanTable.TypicalDc[kind].ToSegment(HuffmanTable.DcClass, kind).Write(stream);
            HuffmanTable.TypicalAc[kind].ToSegment(HuffmanTable.AcClass, kind).Write(stream);
        }

        return stream.ToArray();
    }

    private static byte[] Headers(JpegFrame frame, int restartInterval)
    {
        using var stream = new MemoryStream();
        frame.ToSegment().Write(stream);
        if (restartInterval > 0)
            JpegSegment.RestartEvery(restartInterval).Write(stream);
        var components = frame.Components
            .Select(component => component.QuantizationTable)
            .Select((kind, index) => new ScanComponent(index, DcTable: kind, AcTable: kind));
        new ScanHeader([.. components]).ToSegment().Write(stream);
        return stream.ToArray();
    }
}
