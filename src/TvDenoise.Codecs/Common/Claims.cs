using TvDenoise.Imaging;

namespace TvDenoise.Codecs;

/// <summary>Keeps a few bytes from costing gigabytes, in formats where they can stand for any picture.</summary>
internal static class Claims
{
    /// <summary>These cost little, whatever the file's length.</summary>
    private const double FreePixels = 1 << 24;

    /// <summary>A blank page in lossless WebP has about 25,000, and LZW and runs have far fewer.</summary>
    private const double MostPixelsPerByte = 1 << 15;

    public static bool IsCredible(double pixels, long fileLength) =>
        pixels <= FreePixels + (MostPixelsPerByte * fileLength);

    /// <summary>Clean faxes at 600 dpi have about 700, and Deflate cannot pass 1,032.</summary>
    private const double MostUsualPixelsPerByte = 2000;

    /// <inheritdoc cref="IPageDecoder.IsInflated"/>
    public static bool AreInflated(ImageSize size, long fileLength) =>
        size.Pixels > MostUsualPixelsPerByte * fileLength;

    public static void RequireCredible(ImageSize size, long fileLength)
    {
        if (IsCredible(size.Pixels, fileLength))
            return;
        FormattableString claim = $"It claims {size.Pixels:N0} pixels in {fileLength:N0} bytes.";
        throw new TvException(
            TvErrorId.ImageTooLarge,
            $"{FormattableString.Invariant(claim)} If that is true, give a `MaxPixels` that allows them.");
    }
}
