using TvDenoise.Imaging;

namespace TvDenoise.Codecs;

/// <summary>The format that a picture was read from, and what of its file was left behind.</summary>
/// <param name="Losses">A defect that only decoding shows is added when its page is read.</param>
internal sealed record SourceFormat(Codec Codec, IReadOnlyList<string> Losses)
{
    /// <summary>
    /// Whether a page's worth of the file was never accounted for. It may be pictures in a
    /// layout that we do not know, so the file must not be replaced by its result.
    /// </summary>
    public bool HasUnreadData { get; init; }

    /// <summary>Null for a picture that was not read from a file.</summary>
    public static SourceFormat? Of(TvImage image) => image.Metadata as SourceFormat;
}
