using TvDenoise.Imaging;

namespace TvDenoise.Codecs.Tests;

/// <summary>Pictures made on the spot, and questions that the tests of several formats ask.</summary>
internal static class Samples
{
    /// <summary>Slow waves with a little noise, different in each channel.</summary>
    public static TvImage Waves(int width, int height, int channels, int bits = 8)
    {
        var random = new Random(1);
        var samples = new int[width * height * channels];
        for (int at = 0; at < samples.Length; at++)
        {
            int x = at % width;
            int y = at / width % height;
            int channel = at / (width * height);
            double share = 0.5 + (0.4 * Math.Sin((x / 23.0) + (y / 17.0) + channel)) + (0.02 * random.NextDouble());
            samples[at] = (int)(share * ((1 << bits) - 1));
        }

        return TvImage.FromSamples("a", width, height, bits, samples);
    }

    /// <summary>The picture with its metadata, and every colour sample changed.</summary>
    public static TvImage Changed(this TvImage image, Func<int, int> change, int? bits = null)
    {
        Page page = image.Pages[0];
        page = bits is null ? page : page.ConvertTo(SampleType.Unsigned(bits.Value));
        Channel Change(Channel channel) => new(Array.ConvertAll(channel.Levels, level => (ushort)change(level)));
        return image.With([page with { Colors = Array.ConvertAll(page.Colors, Change) }]);
    }

    public static byte[] WriteOn(int threads, TvImage image, string extension)
    {
        using var file = new MemoryStream();
        var context = new WriteContext(null, _ => { }, new Workers(threads));
        FileEncoder.WriteWhole(image, Formats.ByExtension(extension), file, context);
        return file.ToArray();
    }

    public static IReadOnlyList<string> Losses(this TvImage image) => SourceFormat.Of(image)?.Losses ?? [];

    public static PageMetadata FirstMetadata(this TvImage image) => PageMetadata.Of(image.Pages[0]);

    public static int Find(this byte[] file, params byte[] part) => file.AsSpan().IndexOf(part);

    public static byte[] Inserting(this byte[] file, int at, params byte[] part) => [.. file[..at], .. part, .. file[at..]];

    public static void AssertCorrupt(string name, byte[] file, string cause = "")
    {
        var error = Assert.Throws<TvException>(() => TestFiles.Read(name, file, long.MaxValue));
        Assert.Equal(TvErrorId.CorruptImage, error.Id);
        Assert.Contains(cause, error.Message);
    }

    /// <summary>On this thread, so the action must not use workers for much.</summary>
    public static long BytesAllocatedBy(Action action)
    {
        long before = GC.GetAllocatedBytesForCurrentThread();
        action();
        return GC.GetAllocatedBytesForCurrentThread() - before;
    }
}
