using TvDenoise.Imaging;

namespace TvDenoise.Codecs.Tiff;

/// <summary>EXIF as the formats other than TIFF hold it: a TIFF file without a picture.</summary>
internal static class ExifBlock
{
    public static ReadOnlySpan<byte> Prefix => "Exif\0\0"u8;

    public static byte[] WithoutPrefix(byte[] block) =>
        block.Has(Prefix) ? block.From(Prefix.Length) : block;

    /// <param name="warn">Told of what the block has and the directory does not.</param>
    /// <returns>Null for a block that is damaged, which is no reason to refuse its picture.</returns>
    public static TiffDirectory? Parse(byte[]? block, Action<string>? warn = null)
    {
        if (block is null)
            return null;
        warn ??= _ => { };
        try
        {
            var parser = new TiffParser(new FileBytes(new MemoryStream(block)), warn);
            return parser.Pages().FirstOrDefault();
        }
        catch (TvException)
        {
            warn("The EXIF is damaged, and was left out.");
            return null;
        }
    }

    public static byte[] WithOrientation(int orientation)
    {
        var tags = new TiffDirectory(bigEndian: false);
        tags.Set(Tag.Orientation, TiffEntry.Short, orientation);
        return TiffBuilder.Single(tags);
    }

    /// <summary>The block with a resolution, if it has none and rebuilding it loses nothing.</summary>
    public static byte[]? WithResolution(
        byte[]? block, Resolution? resolution, Action<string> warn)
    {
        if (resolution is null)
            return block;
        bool isWhole = true;
        TiffDirectory? tags = block is null
            ? new TiffDirectory(bigEndian: false)
            : Parse(block, _ => isWhole = false);
        if (tags?.Resolution is not null)
            return block;
        if (tags is null || !isWhole)
        {
            warn("The resolution could not be added to the EXIF, and was left out.");
            return block;
        }

        tags.SetResolution(resolution);
        return TiffBuilder.Single(tags);
    }
}
