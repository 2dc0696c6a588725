using TvDenoise.Imaging;

namespace TvDenoise.Codecs;

/// <summary>The format that a picture was read from, and what of its file was left behind.</summary>
/// <param name="Losses">A defect that only decoding shows is added when its page is read.</param>
internal sealed record SourceFormat(Codec Codec, IReadOnlyList<string> Losses)
{
    /// <summary>
    /// Whether the file may hold pictures in a layout that we cannot read or write, so that
    /// it must not be replaced by its result.
    /// </summary>
    public bool HasUnreadData { get; init; }

    /// <summary>Of the file, in bytes.</summary>
    public long Length { get; init; }

    /// <summary>Null for a picture that was not read from a file.</summary>
    public static SourceFormat? Of(TvImage image) => image.Metadata as SourceFormat;
}
