using System.Runtime.InteropServices;
using SixLabors.ImageSharp;
using SixLabors.ImageSharp.Advanced;
using SixLabors.ImageSharp.Formats;
using SixLabors.ImageSharp.Memory;
using SixLabors.ImageSharp.PixelFormats;
using TvDenoise.Imaging;

namespace TvDenoise.Codecs;

/// <summary>The way into ImageSharp, which sees pixels only. Its configuration has no format in it, so only the codec passed in can run.</summary>
internal static class PixelLibrary
{
    private static readonly SampleRows Rows = new(8);

    public static Configuration Configuration { get; } = new()
    {
        MaxDegreeOfParallelism = 1,
        MemoryAllocator = MemoryAllocator.Create(new MemoryAllocatorOptions { MaximumPoolSizeMegabytes = 128 }),
    };

    /// <param name="channels">1, 3 or 4.</param>
    /// <param name="inspect">Sees what the library made of the file's header.</param>
    public static List<Page> Decode(IImageDecoder decoder, byte[] file, int channels, Workers workers, Action<Image>? inspect = null) =>
        Abandonable(file.Length, () => channels switch
        {
            1 => Decode<L8>(decoder, file, channels, inspect, workers.Token),
            3 => Decode<Rgb24>(decoder, file, channels, inspect, workers.Token),
            _ => Decode<Rgba32>(decoder, file, channels, inspect, workers.Token),
        }, workers.Token);

    public static byte[] Encode(IImageEncoder encoder, Page page, Workers workers) => Abandonable(page.PixelCount, () =>
    {
        using Image image = page.Alpha is not null ? ToImage<Rgba32>(page, [.. page.RedGreenBlue, page.Alpha])
            : page.IsColor ? ToImage<Rgb24>(page, page.Colors)
            : ToImage<L8>(page, page.Colors);
        using var encoded = new MemoryStream();
        image.Save(encoded, encoder);
        return encoded.ToArray();
    }, workers.Token);

    public static Image<TPixel> ToImage<TPixel>(Page page, Channel[] channels)
        where TPixel : unmanaged, IPixel<TPixel>
    {
        var image = new Image<TPixel>(Configuration, page.Width, page.Height);
        for (int y = 0; y < page.Height; y++)
            Rows.Pack(channels, y * page.Width, page.Width, MemoryMarshal.AsBytes(image.DangerousGetPixelRowMemory(y).Span));
        return image;
    }

    /// <summary>The library seldom looks at a token. Long work, which touches no file, is left to run out on its own when the user stops.</summary>
    public static T Abandonable<T>(long size, Func<T> work, CancellationToken token)
    {
        if (size < 1 << 16)
            return work();
        Task<T> task = Task.Factory.StartNew(work, token, TaskCreationOptions.LongRunning, TaskScheduler.Default);
        Task.WaitAny([task], token);
        return task.GetAwaiter().GetResult();
    }

    private static List<Page> Decode<TPixel>(IImageDecoder decoder, byte[] file, int channelCount, Action<Image>? inspect, CancellationToken token)
        where TPixel : unmanaged, IPixel<TPixel>
    {
        using Image<TPixel> image = decoder.Decode<TPixel>(Configuration, new MemoryStream(file), token);
        inspect?.Invoke(image);
        var pages = new List<Page>();
        var row = new byte[image.Width * channelCount];
        foreach (ImageFrame<TPixel> frame in image.Frames)
        {
            Channel[] channels = SampleRows.NewChannels(channelCount, (long)image.Width * image.Height);
            for (int y = 0; y < image.Height; y++)
            {
                token.ThrowIfCancellationRequested();
                MemoryMarshal.AsBytes(frame.DangerousGetPixelRowMemory(y).Span).CopyTo(row);
                Rows.Unpack(row, 0, image.Width, channels, y * image.Width);
            }

            pages.Add(Page.Of(image.Width, image.Height, SampleType.Unsigned(8), channels));
        }

        return pages;
    }
}
