using TvDenoise.Codecs.Gif;
using TvDenoise.Imaging;

namespace TvDenoise.Codecs;

/// <summary>Guesses, from the format and the resolution, what the pages of a file are.</summary>
internal static class PageMedia
{
    /// <summary>Programs that know no resolution write 72 or 96.</summary>
    private const double LeastScanDpi = 99;

    /// <summary>About a postcard. Under a microscope, a frame is far smaller.</summary>
    private const double LeastSheetInches = 4;

    public static PageMedium Of(Page page, Codec codec)
    {
        if (codec is GifCodec)
            return PageMedium.Animation;
        return IsSheet(page) ? PageMedium.Paper : PageMedium.Unknown;
    }

    private static bool IsSheet(Page page) =>
        PageMetadata.Of(page).Resolution is { X: >= LeastScanDpi } dpi
        && Math.Max(page.Width / dpi.X, page.Height / dpi.Y) >= LeastSheetInches;
}
