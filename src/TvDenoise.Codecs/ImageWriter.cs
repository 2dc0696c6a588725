using TvDenoise.Imaging;

namespace TvDenoise.Codecs;

/// <summary>Encodes a picture that is whole in memory.</summary>
internal static class ImageWriter
{
    /// <summary>Null for a picture that was not read from a file.</summary>
    public static SourceFormat? SourceOf(TvImage image) => image.Metadata as SourceFormat;

    public static void Write(TvImage image, Codec codec, Stream target, WriteContext context)
    {
        var writer = new PageWriter(codec, target, context, SourceOf(image), image.PageCount);
        for (int number = 0; number < writer.PageCount; number++)
            writer.Append(writer.Encode(image.Pages[number], number));
        writer.Finish();
    }
}
