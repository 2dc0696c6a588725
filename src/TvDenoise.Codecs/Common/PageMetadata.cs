using TvDenoise.Imaging;

namespace TvDenoise.Codecs;

/// <summary>Pixels per inch.</summary>
internal sealed record Resolution(double X, double Y)
{
    public const double InchesPerMeter = 1 / 0.0254;

    public static Resolution? Of(double x, double y, double inchesPerUnit) =>
        x > 0 && y > 0 && x < 1e7 && y < 1e7 ? new(x / inchesPerUnit, y / inchesPerUnit) : null;

    public (long X, long Y) Per(double inches, long most) => (Math.Clamp((long)Math.Round(X * inches), 1, most), Math.Clamp((long)Math.Round(Y * inches), 1, most));
}

/// <summary>What a page carries besides its samples. Profiles are held as bytes and never interpreted by an image library.</summary>
internal sealed record PageMetadata
{
    public byte[]? Icc { get; init; }

    /// <summary>A TIFF header and directories, without JPEG's prefix.</summary>
    public byte[]? Exif { get; init; }

    public byte[]? Xmp { get; init; }

    /// <summary>IIM records, without Photoshop's wrapping.</summary>
    public byte[]? Iptc { get; init; }

    public Resolution? Resolution { get; init; }

    /// <summary>What only the page's own codec understands, and writes back as it was.</summary>
    public object? Native { get; init; }

    /// <summary>Names for what is in <see cref="Native"/> alone, and is lost in another format.</summary>
    public IReadOnlyList<string> NativeOnly { get; init; } = [];

    public static PageMetadata Of(Page page) => page.Metadata as PageMetadata
        ?? new PageMetadata { Exif = page.Orientation == 1 ? null : ExifBlock.WithOrientation(page.Orientation) };

    /// <summary>Gives the page this metadata, and the orientation and resolution that its EXIF states.</summary>
    public Page AttachTo(Page page)
    {
        TiffDirectory? tags = ExifBlock.Parse(Exif);
        return page with { Metadata = this with { Resolution = Resolution ?? tags?.Resolution }, Orientation = tags?.Orientation ?? 1 };
    }

    /// <summary>The profile, if it describes this kind of colour. One for another kind would make readers refuse the file.</summary>
    public byte[]? IccFor(bool color, Action<string> warn)
    {
        if (Icc is null || Icc.Has(color ? "RGB "u8 : "GRAY"u8, 16))
            return Icc;
        warn($"The ICC profile is not for {(color ? "RGB" : "grey")} samples, and was left out.");
        return null;
    }
}
