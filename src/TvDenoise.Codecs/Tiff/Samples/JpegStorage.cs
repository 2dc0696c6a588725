using TvDenoise.Codecs.Jpeg;
using TvDenoise.Imaging;

namespace TvDenoise.Codecs.Tiff;

/// <summary>How a directory's strips or tiles are written as JPEG streams, which share their tables.</summary>
/// <param name="IsYCbCr">False for grey, and for colours in planes, each of which is a grey stream.</param>
internal sealed record JpegStorage(int Quality, bool IsYCbCr, bool IsQuarterChroma)
{
    /// <summary>Readers want every strip but the last to hold whole blocks.</summary>
    public const int BlockRows = 16;

    public const int MostStripRows = LongestSide / BlockRows * BlockRows;

    /// <summary>The longest side that libjpeg reads.</summary>
    private const int LongestSide = 65500;

    /// <summary>
    /// A quality that was given for a folder's JPEGs must not make its lossless scans lossy. So it counts
    /// only if the page was JPEG already, or TIFF was asked for by name.
    /// </summary>
    public static int? QualityFor(TiffImage? source, WriteContext context) =>
        context.IsFormatNamed || source?.Layout.Compression.IsJpeg() != false ? context.Quality : null;

    /// <returns>What a page has that JPEG cannot hold, if anything.</returns>
    public static string? ObstacleIn(Page page, TiffImage? source) => page switch
    {
        _ when page.Type != SampleType.Unsigned(8) => $"{page.Type} samples",
        { Alpha: not null } => "alpha",
        _ when PageMetadata.Of(page).LookUp is not null => "a look-up table",
        _ when source is { Colors.Parts: > 1 } => "further channels",
        _ when source is { Planes: > 1 } => "a stack with one directory",
        { NoData: not null } when source?.Layout.Compression.IsJpeg() != true => "an exact no-data value",
        _ when LongestChunkSide(page, source?.Layout) > LongestSide => $"strips or tiles over {LongestSide} pixels",
        _ => null,
    };

    /// <summary>Colour stays halved where the source's is.</summary>
    public static JpegStorage For(Page page, TiffLayout? source, int quality)
    {
        bool isYCbCr = page.IsColor && source is not { IsPlanar: true };
        bool wasHalved = source is { Photometric: Photometric.YCbCr } && YCbCr.IsQuarterChroma(source.Tags);
        return new JpegStorage(quality, isYCbCr, isYCbCr && wasHalved);
    }

    public void Describe(TiffDirectory tags)
    {
        tags.Entries[Tag.JpegTables] = new TiffEntry(TiffEntry.Undefined, BaselineEncoder.Tables(IsYCbCr, Quality));
        if (IsYCbCr)
            YCbCr.Describe(tags, IsQuarterChroma ? 2 : 1);
    }

    /// <param name="samples">Rows of interleaved bytes, of which only so many columns and rows are filled.</param>
    public byte[] Pack(byte[] samples, int width, int height, (int Columns, int Rows) filled, Workers workers)
    {
        Channel[] channels = SampleRows.NewChannels(IsYCbCr ? 3 : 1, width * height);
        new SampleRows(8).Unpack(samples, 0, width * height, channels, 0);
        foreach (Channel channel in channels)
            RepeatEdges(channel.Levels, width, filled.Columns, filled.Rows);
        var chunk = Page.Of(width, height, SampleType.Unsigned(8), channels);
        return BaselineEncoder.WithoutTables(chunk, Quality, IsQuarterChroma, workers);
    }

    private static int LongestChunkSide(Page page, TiffLayout? source) =>
        source is { IsTiled: true } ? Math.Max(source.ChunkWidth, source.ChunkHeight) : page.Width;

    /// <summary>Black padding in a tile would ring into the picture.</summary>
    private static void RepeatEdges(ushort[] levels, int width, int columns, int rows)
    {
        for (int end = columns; end <= rows * width; end += width)
            levels.AsSpan(end, width - columns).Fill(levels[end - 1]);
        for (int start = rows * width; start < levels.Length; start += width)
            Array.Copy(levels, start - width, levels, start, width);
    }
}
