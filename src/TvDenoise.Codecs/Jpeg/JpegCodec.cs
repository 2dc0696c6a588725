using SixLabors.ImageSharp;
using SixLabors.ImageSharp.Formats.Jpeg;
using TvDenoise.Imaging;

namespace TvDenoise.Codecs;

/// <summary>JPEG: pixels through ImageSharp, and the application segments copied as they are.</summary>
internal sealed class JpegCodec() : Codec("JPEG", Holds.Everything & ~(Holds.Alpha | Holds.Pages), ".jpg", ".jpeg", ".jpe", ".jfif")
{
    /// <summary>Lower, and the encoder would put back artefacts like the noise that was just removed.</summary>
    private const int LeastQuality = 92;

    /// <summary>Cameras pad their files, with less than this or with one byte value.</summary>
    private const int Padding = 1024;

    public override int LongestSide => 65500;

    public override bool HasQuality => true;

    public override bool Recognizes(byte[] head) => head.Has([0xFF, 0xD8, 0xFF]);

    public override ImageSize Measure(FileBytes file)
    {
        var frame = JpegFrame.Find(file);
        return ImageSize.OfPage(frame.Width, frame.Height, Math.Min(3, frame.Components.Length), SampleType.Unsigned(8));
    }

    public override Decoded Read(FileBytes file, Workers workers)
    {
        var frame = JpegFrame.Find(file);
        byte[] bytes = file.All();
        List<JpegSegment> segments = new JpegScans(bytes, frame, workers.Token).Walk();
        int quality = 0;
        Page page = PixelLibrary.Decode(
            new JpegDecoder { IgnoreMetadata = true }, bytes, frame.Components.Length == 1 ? 1 : 3, workers, image => quality = image.Metadata.GetJpegMetadata().Quality)[0];

        var losses = new List<string>();
        if (segments.RemoveAll(JpegMetadata.IsPictureIndex) > 0)
            losses.Add("Only the first picture of this MPO file was kept; the others, such as previews or a gain map, were left out.");
        else if (bytes.Length - segments[^1].End > Padding && bytes.Skip((int)segments[^1].End + Padding).Any(value => value != bytes[^1]))
            losses.Add("The data after the end of the picture, such as a motion photo's video, was left out.");
        if (frame.Components.Length == 4)
            losses.Add($"CMYK was converted to RGB{(segments.RemoveAll(JpegMetadata.IsIcc) > 0 ? " without its ICC profile, which was left out" : "")}.");

        // Adobe's segment describes the old encoding, and would misdescribe the new.
        segments.RemoveAll(segment => !segment.IsMetadata || segment.Marker == JpegSegment.App14);
        PageMetadata metadata = JpegMetadata.Read(segments) with { Native = new Source(segments, quality, frame.IsQuarterChroma, page.IsColor) };
        return new Decoded([metadata.AttachTo(page)], losses);
    }

    public override void Write(TvImage image, Stream target, WriteContext context)
    {
        Page page = image.Pages[0];
        var metadata = PageMetadata.Of(page);
        var source = metadata.Native as Source;
        var encoder = new JpegEncoder
        {
            Quality = context.Quality ?? Math.Max(LeastQuality, source?.Quality ?? 0),
            ColorType = !page.IsColor ? JpegColorType.Luminance : source?.IsQuarterChroma == true ? JpegColorType.YCbCrRatio420 : JpegColorType.YCbCrRatio444,
        };
        byte[] encoded = PixelLibrary.Encode(encoder, page, context.Workers);

        // Ours take the place of the application segments that the encoder put first.
        var file = new FileBytes(new MemoryStream(encoded));
        int start = 2;
        while (JpegSegment.Read(file, start) is { IsMetadata: true } segment)
            start = (int)segment.End;
        target.Write(encoded, 0, 2);
        foreach (JpegSegment segment in source?.IsColor == page.IsColor ? source.Segments : JpegMetadata.Segments(metadata, page.IsColor, context.Warn))
            segment.Write(target);
        target.Write(encoded, start, encoded.Length - start);
    }

    private sealed record Source(List<JpegSegment> Segments, int Quality, bool IsQuarterChroma, bool IsColor);
}
