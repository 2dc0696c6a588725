using System.Numerics;
using System.Runtime.CompilerServices;
using SixLabors.ImageSharp;
using SixLabors.ImageSharp.Formats;
using SixLabors.ImageSharp.Memory;
using SixLabors.ImageSharp.PixelFormats;
using TvDenoise.Imaging;

namespace TvDenoise.Codecs.ImageSharp;

/// <summary>The way into ImageSharp, which sees pixels only.</summary>
/// <remarks>
/// No span passes between us and it: in Windows PowerShell it may be bound to another module's System.Memory.
/// </remarks>
internal static class ImageSharpCalls
{
    /// <summary>Less is done before anyone could ask for a stop.</summary>
    private const int LeastPixelsToAbandon = 1 << 19;

    /// <summary>It has no format in it, so only the codec that is passed in can run.</summary>
    public static Configuration Configuration { get; } = new()
    {
        MaxDegreeOfParallelism = 1,
        MemoryAllocator = MemoryAllocator.Create(new MemoryAllocatorOptions { MaximumPoolSizeMegabytes = 128 }),
    };

    public static Channel[] ChannelsToFill(int count, int width, int height) =>
        [.. Enumerable.Range(0, count).Select(_ => new Channel(Arrays.Uninitialized<ushort>(width * height)))];

    /// <param name="channelCount">The first so many of red, green, blue and alpha.</param>
    public static Page Decode(
        IImageDecoder decoder, byte[] file, int width, int height, int channelCount, CancellationToken token)
    {
        Channel[] channels = ChannelsToFill(channelCount, width, height);
        Decode(decoder, new MemoryStream(file), new Rows(channels, width, 0, height), token);
        return Page.Of(width, height, SampleType.Unsigned(8), channels);
    }

    public static unsafe void Decode(IImageDecoder decoder, Stream file, Rows rows, CancellationToken token)
    {
        long pixels = (long)rows.Width * rows.Height;
        using Image<Rgba32> image = Abandonable(pixels, () => CallDecoder(decoder, file, token), token);
        Fail.Unless(image.Width == rows.Width && image.Height == rows.Height, "it states two sizes");
        for (int y = 0; y < rows.Height; y++)
        {
            token.ThrowIfCancellationRequested();
            int start = (rows.Top + y) * rows.Width;
            fixed (Rgba32* row = &StartOfRow(image, y))
            {
                for (int index = 0; index < rows.Channels.Length; index++)
                    TakeEveryFourth((byte*)row + index, rows.Channels[index].Levels.AsSpan(start, rows.Width));
            }
        }
    }

    public static byte[] Encode(IImageEncoder encoder, Page page, CancellationToken token)
    {
        byte[] Run()
        {
            using Image image = page.Alpha is null
                ? ToImage<Rgb24>(page, page.RedGreenBlue)
                : ToImage<Rgba32>(page, [.. page.RedGreenBlue, page.Alpha]);
            using var encoded = new MemoryStream();
            image.Save(encoded, encoder);
            return encoded.ToArray();
        }

        return Abandonable(page.PixelCount, Run, token);
    }

    public static unsafe Image<TPixel> ToImage<TPixel>(Page page, Channel[] channels)
        where TPixel : unmanaged, IPixel<TPixel>
    {
        var image = new Image<TPixel>(Configuration, page.Width, page.Height);
        for (int y = 0; y < page.Height; y++)
        {
            fixed (TPixel* row = &StartOfRow(image, y))
            {
                var bytes = new Span<byte>(row, page.Width * sizeof(TPixel));
                new SampleRows(8).Pack(channels, y * page.Width, page.Width, bytes);
            }
        }

        return image;
    }

    /// <summary>
    /// The library seldom looks at a token, so after a stop long work is left to run
    /// out on its own.
    /// </summary>
    /// <param name="work">Touches no file.</param>
    public static T Abandonable<T>(long pixels, Func<T> work, CancellationToken token)
    {
        if (pixels < LeastPixelsToAbandon)
            return work();
        Task<T> task = Task.Factory.StartNew(
            work, token, TaskCreationOptions.LongRunning, TaskScheduler.Default);
        Task.WaitAny([task], token);
        return task.GetAwaiter().GetResult();
    }

    /// <summary>The library keeps each row in one piece.</summary>
    private static ref TPixel StartOfRow<TPixel>(Image<TPixel> image, int y)
        where TPixel : unmanaged, IPixel<TPixel> =>
        ref image.Frames.RootFrame.PixelBuffer[0, y];

    /// <summary>The library answers a damaged file with almost any type of exception.</summary>
    private static Image<Rgba32> CallDecoder(IImageDecoder decoder, Stream file, CancellationToken token)
    {
        try
        {
            return decoder.Decode<Rgba32>(Configuration, file, token);
        }
        catch (NotSupportedException error)
        {
            throw Fail.Unsupported($"This form of the format ({error.Message.TrimEnd('.')})", error);
        }
        catch (Exception error) when (error is not (OperationCanceledException or OutOfMemoryException))
        {
            string detail = error is ImageFormatException ? $" ({error.Message.TrimEnd('.')})" : "";
            throw Fail.Corrupt($"its picture data cannot be decoded{detail}", error);
        }
    }

    [MethodImpl(Jit.Hot)]
    private static unsafe void TakeEveryFourth(byte* bytes, Span<ushort> levels)
    {
        const int PixelLength = 4;
        var lowByte = new Vector<ushort>(byte.MaxValue);
        int vectorEnd = Vector.IsHardwareAccelerated ? levels.Length - Vector<ushort>.Count : 0;
        int x = 0;
        fixed (ushort* to = levels)
        {
            // A vector reads into the pixel after its last, so the row's last pixel is taken singly.
            for (; x < vectorEnd; x += Vector<ushort>.Count)
            {
                byte* pixels = bytes + (x * PixelLength);
                Vector<uint> first = Unsafe.ReadUnaligned<Vector<uint>>(pixels);
                Vector<uint> second = Unsafe.ReadUnaligned<Vector<uint>>(pixels + Vector<byte>.Count);
                Unsafe.WriteUnaligned(to + x, Vector.Narrow(first, second) & lowByte);
            }
        }

        for (; x < levels.Length; x++)
            levels[x] = bytes[x * PixelLength];
    }

    /// <summary>
    /// Where decoded pixels go: these rows of red, green, blue and alpha, as far as
    /// there are channels.
    /// </summary>
    internal sealed record Rows(Channel[] Channels, int Width, int Top, int Height);
}
