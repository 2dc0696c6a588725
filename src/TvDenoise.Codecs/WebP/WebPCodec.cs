using SixLabors.ImageSharp.Formats.Webp;
using TvDenoise.Codecs.ImageSharp;
using TvDenoise.Codecs.Tiff;
using TvDenoise.Imaging;

namespace TvDenoise.Codecs.WebP;

/// <summary>Still WebP: pixels through ImageSharp, in a container that is handled here.</summary>
internal sealed class WebPCodec() : Codec("WebP", Holds.Alpha | Holds.Icc | Holds.Exif | Holds.Xmp, ".webp")
{
    private const int LossyQuality = 95;

    /// <summary>For lossless coding, the library's quality is how hard it tries.</summary>
    private const int LosslessEffort = 50;

    private const int FillerLength = 64;

    private static readonly object WasLossy = new();

    /// <summary>The least and the greatest that could follow. If both decode alike, so does all between.</summary>
    private static readonly byte[][] Fillers =
        [new byte[FillerLength], [.. Enumerable.Repeat(byte.MaxValue, FillerLength)]];

    public override int LongestSide => WebPFile.LongestSide;

    public override bool HasQuality => true;

    public override bool CanClaimAnySize => true;

    public override bool Recognizes(byte[] head) => head.Has("RIFF"u8) && head.Has("WEBP"u8, 8);

    public override ImageSize Measure(FileBytes file)
    {
        var webp = new WebPFile(file);
        return ImageSize.OfPage(webp.Width, webp.Height, webp.ChannelCount, SampleType.Unsigned(8));
    }

    public override Decoded Read(FileBytes file, Workers workers)
    {
        var webp = new WebPFile(file);
        Page page = DecodeIfWhole(webp, workers);
        PageMetadata metadata = webp.ReadMetadata() with { Native = webp.IsLossy ? WasLossy : null };
        string[] losses = webp.HasUnknownChunks ? ["Chunks of no known kind were left out."] : [];
        return new Decoded([metadata.AttachTo(page)], losses);
    }

    public override void Write(TvImage image, Stream target, WriteContext context)
    {
        Page page = image.Pages[0];
        var metadata = PageMetadata.Of(page);
        bool isLossy = context.Quality is not null || metadata.Native == WasLossy;
        var encoder = new WebpEncoder
        {
            FileFormat = isLossy ? WebpFileFormatType.Lossy : WebpFileFormatType.Lossless,
            Quality = isLossy ? context.Quality ?? LossyQuality : LosslessEffort,
            TransparentColorMode = WebpTransparentColorMode.Preserve,
        };
        byte[] encoded = ImageSharpCalls.Encode(encoder, page, context.Workers.Token);

        metadata = metadata with
        {
            Icc = metadata.IccFor(color: true, context.Warn),
            Exif = ExifBlock.WithResolution(metadata.Exif, metadata.Resolution, context.Warn),
        };
        target.Write(new WebPFile(new FileBytes(new MemoryStream(encoded))).With(metadata));
    }

    /// <summary>
    /// Where the data ends early, the library goes on without a word. Only then do the pixels depend on
    /// what follows the data, so it is decoded with two different ends.
    /// </summary>
    private static Page DecodeIfWhole(WebPFile webp, Workers workers)
    {
        var pages = new Page[Fillers.Length];
        workers.For(pages.Length, trial =>
        {
            var decoder = new WebpDecoder { IgnoreMetadata = true };
            byte[] bare = webp.With(new PageMetadata(), Fillers[trial]);
            pages[trial] = ImageSharpCalls.Decode(
                decoder, bare, webp.Width, webp.Height, webp.ChannelCount, workers.Token);
        });
        bool haveOneAlpha = pages[0].Alpha?.HasSamplesOf(pages[1].Alpha!) ?? true;
        Fail.Unless(haveOneAlpha && pages[0].HasColorsOf(pages[1]), Fail.EndsEarly);
        return pages[0];
    }
}
