using TvDenoise.Imaging;

namespace TvDenoise.Codecs;

/// <summary>A file format that can be read and written.</summary>
public sealed class ImageFormat
{
    private static readonly Page BilevelPage = new(1, 1, SampleType.Unsigned(1), [new Channel(new ushort[1])]);

    private ImageFormat(Codec codec) => Codec = codec;

    /// <summary>PNG, JPEG, TIFF, WebP, BMP, GIF, PBM, PGM, PPM, PNM and TGA.</summary>
    public static IReadOnlyList<ImageFormat> All { get; } =
        [.. Formats.All.Select(codec => new ImageFormat(codec))];

    /// <summary>The format of a picture that has none of its own.</summary>
    public static ImageFormat Png => Of(Formats.Png);

    /// <summary>Not among <see cref="All"/>: only the pictures of a PDF can be saved as one, back into it.</summary>
    public static ImageFormat Pdf { get; } = new(Formats.Pdf);

    /// <summary>Such as "JPEG".</summary>
    public string Name => Codec.Name;

    /// <summary>With their dots, and the usual one first.</summary>
    public IReadOnlyList<string> Extensions => Codec.Extensions;

    /// <summary>Whether the format can trade detail for size.</summary>
    public bool HasQuality => Codec.HasQuality;

    /// <summary>Whether a picture in this format stays in it when it gets one bit. Otherwise it becomes PNG.</summary>
    /// <remarks>A format of several pages always does, since PNG would lose all but the first.</remarks>
    public bool SuitsBilevel => Codec.Holds.HasFlag(Holds.Pages) || Codec.TypeFor(BilevelPage).MaxLevel == 1;

    internal Codec Codec { get; }

    /// <summary>The format that a path's extension names, if any does.</summary>
    public static ImageFormat? ByExtension(string path) =>
        Formats.ByExtension(path) is { } codec ? Of(codec) : null;

    /// <summary>Whether the extension names a format that is not supported, such as HEIC.</summary>
    public static bool IsForeignName(string path) => Formats.ForeignByName(path) is not null;

    /// <summary>The name.</summary>
    public override string ToString() => Name;

    internal static ImageFormat Of(Codec codec) => All.Append(Pdf).First(format => format.Codec == codec);
}
