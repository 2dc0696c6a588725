using TvDenoise.Imaging;

namespace TvDenoise.Codecs.Jpeg;

/// <summary>
/// JPEG. The application segments, and what a phone puts after the picture, are copied
/// as they are.
/// </summary>
internal sealed class JpegCodec()
    : Codec("JPEG", Holds.Everything & ~(Holds.Alpha | Holds.Pages), ".jpg", ".jpeg", ".jpe", ".jfif")
{
    /// <summary>
    /// Lower, and the encoder would put back artefacts like the noise that was just
    /// removed.
    /// </summary>
    public const int LeastQuality = 92;

    public override int LongestSide => JpegFrame.LongestSide;

    public override bool HasQuality => true;

    /// <summary>The quality of the JPEG that a page was read from, or null if it was not.</summary>
    public static int? QualityOf(Page page) => (PageMetadata.Of(page).Native as Source)?.Quality;

    public override bool ChangesQualityOf(Page page, WriteContext context) =>
        context.Quality is { } quality && quality != QualityOf(page);

    public override bool Recognizes(byte[] head) =>
        head.Has([JpegMarker.Prefix, JpegMarker.StartOfImage, JpegMarker.Prefix]);

    public override ImageSize Measure(FileBytes file)
    {
        var frame = JpegFrame.Find(file);
        if (frame.IsHeightDeferred)
            frame = JpegPicture.Parse(file.All(), CancellationToken.None).Frame;
        int colors = Math.Min(3, frame.Components.Length);
        return ImageSize.OfPage(frame.Width, frame.Height, colors, SampleType.Unsigned(8));
    }

    public override Decoded Read(FileBytes file, Workers workers)
    {
        byte[] bytes = file.All();
        var picture = JpegPicture.Parse(bytes, workers.Token);
        Page page = JpegDecoding.Decode(picture, workers);

        List<string> losses = [.. picture.Defects];
        List<JpegSegment> segments = JpegMetadata.StillTrue(picture, losses);
        var trailer = JpegTrailer.Read(bytes, picture.End, segments, losses);
        PageMetadata metadata = JpegMetadata.Read(segments);
        bool quarterChroma = picture.Frame.IsQuarterChroma;
        metadata = metadata with
        {
            Native = new Source(segments, trailer, picture.Quality, quarterChroma, page.IsColor),
            NativeOnly = [.. metadata.NativeOnly, .. trailer.Contents],
        };
        return new Decoded([metadata.AttachTo(page)], losses) { HasUnreadData = trailer.IsUnread };
    }

    public override void Write(TvImage image, Stream target, WriteContext context)
    {
        Page page = image.Pages[0];
        var metadata = PageMetadata.Of(page);
        var source = metadata.Native as Source;
        int quality = context.Quality ?? Math.Max(LeastQuality, source?.Quality ?? 0);
        bool quarterChroma = source is { IsQuarterChroma: true };
        byte[][] coded = BaselineEncoder.Encode(page, quality, quarterChroma, context.Workers);

        List<JpegSegment> segments;
        byte[] trailer = [];
        if (source is not null && source.IsColor == page.IsColor)
        {
            (segments, trailer) = source.Trailer.Relocate(source.Segments, coded.Sum(piece => piece.LongLength));
        }
        else
        {
            if (source is not null && metadata.NativeOnly.Count > 0)
                context.Warn($"Left out, since the colours changed: {string.Join(", ", metadata.NativeOnly)}.");
            segments = JpegMetadata.Segments(metadata, page.IsColor, context.Warn);
        }

        JpegMarker.Write(target, JpegMarker.StartOfImage);
        foreach (JpegSegment segment in segments)
            segment.Write(target);
        foreach (byte[] piece in coded)
            target.Write(piece, 0, piece.Length);
        target.Write(trailer, 0, trailer.Length);
    }

    private sealed record Source(
        List<JpegSegment> Segments,
        JpegTrailer Trailer,
        int Quality,
        bool IsQuarterChroma,
        bool IsColor);
}
