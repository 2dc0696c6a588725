using TvDenoise.Codecs.Tiff;
using TvDenoise.Imaging;

namespace TvDenoise.Codecs;

/// <summary>What a page carries besides its samples.</summary>
/// <remarks>Profiles are held as bytes, and never interpreted by an image library.</remarks>
internal sealed record PageMetadata
{
    private const int IccColorSpaceAt = 16;

    private readonly Func<byte[]?>? _exif;

    public byte[]? Icc { get; init; }

    /// <summary>A TIFF header and directories, without JPEG's prefix.</summary>
    public byte[]? Exif
    {
        get => _exif?.Invoke();
        init => _exif = value is null ? null : () => value;
    }

    /// <summary>Makes <see cref="Exif"/> on demand: a TIFF's pages may share large values.</summary>
    public Func<byte[]>? DeferredExif
    {
        init => _exif = value;
    }

    public bool HasExif => _exif is not null;

    public byte[]? Xmp { get; init; }

    /// <summary>IIM records, without Photoshop's wrapping.</summary>
    public byte[]? Iptc { get; init; }

    public Resolution? Resolution { get; init; }

    /// <summary>The table through which a page of one channel is shown.</summary>
    public Palette? LookUp { get; init; }

    /// <summary>What only the page's own codec understands, and writes back as it was.</summary>
    public object? Native { get; init; }

    /// <summary>Names for what is in <see cref="Native"/> alone, and lost in other formats.</summary>
    public IReadOnlyList<string> NativeOnly { get; init; } = [];

    public static PageMetadata Of(Page page)
    {
        if (page.Metadata is PageMetadata metadata)
            return metadata;
        if (page.Orientation == 1)
            return new PageMetadata();
        return new PageMetadata { Exif = ExifBlock.WithOrientation(page.Orientation) };
    }

    /// <summary>Gives the page this metadata, and its EXIF's orientation, ISO and resolution.</summary>
    public Page AttachTo(Page page)
    {
        TiffDirectory? tags = ExifBlock.Parse(Exif);
        return page with
        {
            Metadata = this with { Resolution = Resolution ?? tags?.Resolution },
            Orientation = tags?.Orientation ?? 1,
            Iso = tags?.Iso,
        };
    }

    /// <summary>The profile, unless it is for another kind of colour, which readers refuse.</summary>
    public byte[]? IccFor(bool color, Action<string> warn)
    {
        if (Icc is null || Icc.Has(color ? "RGB "u8 : "GRAY"u8, IccColorSpaceAt))
            return Icc;
        warn($"The ICC profile is not for {(color ? "RGB" : "grey")} samples, and was left out.");
        return null;
    }
}
