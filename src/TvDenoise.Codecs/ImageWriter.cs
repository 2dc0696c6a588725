using TvDenoise.Imaging;

namespace TvDenoise.Codecs;

/// <summary>Encodes a picture that is whole in memory.</summary>
internal static class ImageWriter
{
    /// <summary>Null for a picture that was not read from a file.</summary>
    public static SourceFormat? SourceOf(TvImage image) => image.Metadata as SourceFormat;

    /// <summary>The format that a picture is saved in when none is asked for.</summary>
    public static Codec FormatOf(TvImage image) =>
        SourceOf(image)?.Codec ?? Formats.ByExtension(image.Name) ?? Formats.Png;

    /// <summary>What of its file the picture does not have.</summary>
    public static IReadOnlyList<string> LossesOf(TvImage image) => SourceOf(image)?.Losses ?? [];

    public static void Write(TvImage image, Codec codec, Stream target, WriteContext context)
    {
        var writer = new PageWriter(codec, target, context, SourceOf(image), image.PageCount);

        // A few pages at a time: a fax is one strip, so only its pages can share the threads.
        int batchSize = 2 * context.Workers.Count;
        for (int first = 0; first < writer.PageCount; first += batchSize)
        {
            var batch = new EncodedPage[Math.Min(batchSize, writer.PageCount - first)];
            context.Workers.For(batch.Length, index =>
                batch[index] = writer.Encode(image.Pages[first + index], first + index));
            foreach (EncodedPage page in batch)
                writer.Append(page);
        }

        writer.Finish();
    }
}
