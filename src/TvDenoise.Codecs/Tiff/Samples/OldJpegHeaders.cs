using TvDenoise.Codecs.Jpeg;
using static TvDenoise.Codecs.Jpeg.JpegMarker;

namespace TvDenoise.Codecs.Tiff;

/// <summary>Finds the JPEG segments of a page in TIFF 6.0's withdrawn form of JPEG.</summary>
internal static class OldJpegHeaders
{
    private const int LongestHeaders = 1 << 17;
    private const int ComponentCountAt = 5;

    /// <summary>Where a tag points to. The stated length is often wrong, so they are read as far as they go.</summary>
    public static Extent? At(FileBytes file, TiffDirectory tags, int tag)
    {
        long start = tags.Number(tag, 0);
        if (start <= 0 || !file.Holds(start, 2))
            return null;
        return new Extent(start, Math.Min(file.Length - start, LongestHeaders));
    }

    public static List<JpegSegment> Read(FileBytes file, Extent place) =>
        Read(file.Read(place.Start, place.Length), out _);

    /// <summary>The segments that the bytes start with, up to a scan's header.</summary>
    public static List<JpegSegment> Read(byte[] bytes, out int end)
    {
        var source = new FileBytes(new MemoryStream(bytes));
        var segments = new List<JpegSegment>();
        end = 0;
        while (end + JpegSegment.HeaderLength <= bytes.Length && bytes[end] == Prefix)
        {
            byte marker = bytes[end + 1];
            if (marker is 0 or EndOfImage)
                break;
            if (marker is Prefix or StartOfImage || IsRestart(marker))
            {
                end += marker == Prefix ? 1 : 2;
                continue;
            }

            var segment = JpegSegment.Read(source, end);
            segments.Add(segment);
            end = (int)segment.End;
            if (marker == StartOfScan)
                break;
        }

        return segments;
    }

    /// <summary>Adds the tags on the samples that a writer left to the JPEG stream.</summary>
    public static void CompleteTags(FileBytes file, TiffDirectory tags, Action<string> warn)
    {
        if ((Compression)tags.Number(Tag.Compression, 0) != Compression.OldJpeg)
            return;
        if (!tags.Has(Tag.BitsPerSample))
            tags.Set(Tag.BitsPerSample, TiffEntry.Short, 8);
        if (tags.Has(Tag.SamplesPerPixel))
            return;

        bool saysColor = (Photometric)tags.Number(Tag.Photometric, 0) is Photometric.Rgb or Photometric.YCbCr;
        int samples = ComponentsAt(Tag.OldJpegOffset)
            ?? ComponentsAt(TiffChunks.OffsetsTag(tags))
            ?? (saysColor ? 3 : 1);
        tags.Set(Tag.SamplesPerPixel, TiffEntry.Short, samples);
        if (samples > 1)
            warn("The number of its channels is missing, and was worked out.");

        int? ComponentsAt(int tag)
        {
            List<JpegSegment> segments = At(file, tags, tag) is { } place ? Read(file, place) : [];
            byte[] frame = segments.Find(segment => IsFrame(segment.Marker))?.Data ?? [];
            return frame.Length > ComponentCountAt ? frame[ComponentCountAt] : null;
        }
    }
}
