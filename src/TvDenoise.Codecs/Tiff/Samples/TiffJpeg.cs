using TvDenoise.Codecs.Jpeg;
using TvDenoise.Imaging;

namespace TvDenoise.Codecs.Tiff;

/// <summary>Decodes a strip or tile that is a JPEG stream.</summary>
internal static class TiffJpeg
{
    private const int MarkerLength = JpegSegment.MarkerLength;

    /// <summary>A stream may be padded to whole blocks of 16 rows.</summary>
    private const int MostSpareRows = 16;

    /// <summary>The chunk with the shared tables, which are a JPEG of their own.</summary>
    public static byte[] WithTables(TiffLayout layout, byte[] chunk)
    {
        if (layout.Tags.Data(Tag.JpegTables) is not { Length: > 2 * MarkerLength } tables)
            return chunk;
        Fail.Unless(chunk.Length > MarkerLength, "a JPEG strip in it is empty");
        return [.. tables.AsSpan(0, tables.Length - MarkerLength), .. chunk.AsSpan(MarkerLength)];
    }

    /// <returns>The rows as interleaved bytes, of grey or of red, green and blue.</returns>
    public static byte[] Decode(
        TiffLayout layout, byte[] stream, int rows, Workers workers, Action<string> warn)
    {
        var picture = JpegPicture.Parse(stream, workers.Token);
        JpegFrame frame = picture.Frame;
        bool fits = frame.Width == layout.ChunkWidth
            && frame.Height >= rows
            && frame.Height <= (long)layout.ChunkHeight + MostSpareRows
            && frame.Components.Length == layout.ChunkSamples;
        Fail.Unless(fits, "a JPEG strip in it has the wrong size");

        foreach (string defect in picture.Defects)
            warn(defect);

        bool isYCbCr = layout is { Photometric: Photometric.YCbCr, IsRawYCbCr: false };
        Page page = JpegDecoding.Decode(picture, workers, isYCbCr);
        var samples = new byte[layout.RowLength * rows];
        layout.Rows.Pack(page.Colors, 0, frame.Width * rows, samples);
        return samples;
    }
}
