using TvDenoise.Imaging;

namespace TvDenoise.Codecs;

/// <summary>How a picture is saved.</summary>
public sealed record WriteOptions
{
    /// <summary>By default, the one that the path's extension names, or else the picture's own.</summary>
    public ImageFormat? Format { get; init; }

    /// <summary>Whether the picture's own format is kept even where the extension names another.</summary>
    public bool IgnoreExtension { get; init; }

    /// <summary>From 1 to 100, for JPEG, WebP and JPEG in TIFF. By default it follows the source's.</summary>
    /// <remarks>A lossless TIFF stays lossless, unless <see cref="Format"/> is given too.</remarks>
    public int? Quality { get; init; }

    /// <summary>What happens when the file is there already. By default, that is an error.</summary>
    public ExistingFile Existing { get; init; }

    /// <summary>Whether the file gets the date of its source.</summary>
    public bool KeepDate { get; init; }

    internal void Validate() =>
        OptionRules.Refuse(Quality is < 1 or > 100, "`Quality` runs from 1 to 100.");

    internal Codec CodecFor(ImageHeader picture, string path, bool isBilevel)
    {
        Codec? asked = Format?.Codec ?? (IgnoreExtension ? null : Formats.ByExtension(path));
        Codec? own = (picture.Metadata as SourceFormat)?.Codec ?? Formats.ByExtension(picture.Name);
        bool ownSuits = own is not null && (!isBilevel || ImageFormat.Of(own).SuitsBilevel);
        return asked ?? (ownSuits ? own! : Formats.Png);
    }
}
