using TvDenoise.Imaging;

namespace TvDenoise.Codecs;

/// <summary>EXIF as the formats other than TIFF hold it: a TIFF file without a picture.</summary>
internal static class ExifBlock
{
    public static ReadOnlySpan<byte> Prefix => "Exif\0\0"u8;

    public static byte[] WithoutPrefix(byte[] block) => block.Has(Prefix) ? block.From(Prefix.Length) : block;

    /// <returns>Null for a block that is damaged, which is no reason to refuse its picture.</returns>
    public static TiffDirectory? Parse(byte[]? block)
    {
        try
        {
            return block is null ? null : new TiffParser(new FileBytes(new MemoryStream(block))).Pages().FirstOrDefault();
        }
        catch (Exception error) when (error is TvException or OverflowException)
        {
            return null;
        }
    }

    public static byte[] WithOrientation(int orientation)
    {
        var tags = new TiffDirectory(bigEndian: false);
        tags.Set(Tag.Orientation, TiffEntry.Short, orientation);
        return TiffBuilder.Single(tags);
    }

    /// <summary>The block itself where it states a resolution already, since rebuilding it moves the maker's notes.</summary>
    public static byte[]? WithResolution(byte[]? block, Resolution? resolution)
    {
        TiffDirectory? tags = block is null ? new TiffDirectory(bigEndian: false) : Parse(block);
        if (resolution is null || tags is not { Resolution: null })
            return block;
        tags.SetResolution(resolution);
        return TiffBuilder.Single(tags);
    }
}
