using SixLabors.ImageSharp.Formats.Gif;
using SixLabors.ImageSharp.PixelFormats;
using SixLabors.ImageSharp.Processing.Processors.Quantization;
using TvDenoise.Imaging;

namespace TvDenoise.Codecs;

/// <summary>GIF, each frame a whole page. ImageSharp reads it; it is written here, since ImageSharp moves colours even when they fit a palette.</summary>
internal sealed class GifCodec() : Codec("GIF", Holds.Alpha | Holds.Pages, ".gif")
{
    private const byte Extension = 0x21, Frame = 0x2C, Trailer = 0x3B, GraphicControl = 0xF9;
    private const int HasPalette = 0x80, PaletteLength = 256, Transparent = -1;

    public override int LongestSide => ushort.MaxValue;

    public override bool Recognizes(byte[] head) => head.Has("GIF87a"u8) || head.Has("GIF89a"u8);

    public override ImageSize Measure(FileBytes file)
    {
        byte[] screen = file.Read(6, 4);
        var frame = ImageSize.OfPage(screen.Little(0, 2), screen.Little(2, 2), 4, SampleType.Unsigned(8));
        return frame with { Pixels = frame.Pixels * Walk(file).Count };
    }

    public override Decoded Read(FileBytes file, Workers workers)
    {
        List<Timing> timings = Walk(file);
        List<Page> pages = PixelLibrary.Decode(new GifDecoder { IgnoreMetadata = true }, file.All(), 4, workers);
        Fail.Unless(pages.Count == timings.Count, "some of its frames cannot be decoded");
        return new Decoded(
            [.. pages.Select((page, index) => new PageMetadata { Native = timings[index], NativeOnly = pages.Count > 1 ? ["the animation's timing"] : [] }.AttachTo(page.OpaqueIfSolid().GreyIfColorless()))], []);
    }

    public override void Write(TvImage image, Stream target, WriteContext context)
    {
        target.Write([.. "GIF89a"u8, .. Bytes.Little(image.Pages.Max(page => page.Width), 2), .. Bytes.Little(image.Pages.Max(page => page.Height), 2), 0x70, 0, 0]);
        int disposal = image.PageCount > 1 && image.Pages.Any(page => page.Alpha is not null || page.Width != image.Width || page.Height != image.Height) ? 2 : 1;
        foreach (Page page in image.Pages)
        {
            var timing = PageMetadata.Of(page).Native as Timing;
            var (palette, indices) = Index(page, context);
            int transparent = palette.IndexOf(Transparent);
            target.Write(timing?.Extensions ?? []);
            target.Write([Extension, GraphicControl, 4, (byte)((disposal << 2) | (transparent < 0 ? 0 : 1)), .. Bytes.Little(timing?.Delay ?? 0, 2), (byte)Math.Max(0, transparent), 0]);
            target.Write([Frame, 0, 0, 0, 0, .. Bytes.Little(page.Width, 2), .. Bytes.Little(page.Height, 2), HasPalette | 7]);
            for (int entry = 0; entry < PaletteLength; entry++)
                target.Write(Bytes.Big(entry < palette.Count ? Math.Max(0, palette[entry]) : 0, 3));
            GifLzw.Write(indices, target, context.Workers.Token);
        }

        target.WriteByte(Trailer);
    }

    /// <summary>Finds each frame, and the trailer that ImageSharp does not miss.</summary>
    private static List<Timing> Walk(FileBytes file)
    {
        static long Palette(int flags) => (flags & HasPalette) == 0 ? 0 : 6 << (flags & 7);
        var frames = new List<Timing>();
        var next = new Timing(0, []);
        byte[] screen = file.Read(6, 5);
        for (long at = 13 + Palette(screen[4]); file.Read(at, 1)[0] is not Trailer and var kind;)
        {
            Fail.Unless(kind is Extension or Frame, "it has a block of no known kind");
            byte[] head = file.Read(at, kind == Frame ? 10 : 3);
            long start = at;
            at += kind == Frame ? 11 + Palette(head[9]) : 2;
            for (int length = 1; length > 0; at += 1 + length)
                length = file.Read(at, 1)[0];
            if (kind == Frame)
            {
                Fail.Unless(head.Little(1, 2) + head.Little(5, 2) <= screen.Little(0, 2) && head.Little(3, 2) + head.Little(7, 2) <= screen.Little(2, 2), "a frame lies outside the picture");
                frames.Add(next);
            }

            next = kind == Frame ? new Timing(0, [])
                : head[1] == GraphicControl ? next with { Delay = file.Read(start + 4, 2).Little(0, 2) }
                : next with { Extensions = [.. next.Extensions, .. file.Read(start, at - start)] };
        }

        return frames;
    }

    private static (List<int> Palette, byte[] Indices) Index(Page page, WriteContext context)
    {
        if (page.Alpha is not null && Array.Exists(page.Alpha.Levels, alpha => alpha is not (0 or 255)))
            context.Warn("GIF holds no partial alpha, so each pixel became clear or solid.");
        Channel[] rgb = page.RedGreenBlue;
        if (TryIndex(page, pixel => (rgb[0].Levels[pixel] << 16) | (rgb[1].Levels[pixel] << 8) | rgb[2].Levels[pixel]) is { } exact)
            return exact;
        context.Warn("GIF holds 256 colours, so the picture's were reduced. Use -Format Png to keep them all.");
        return PixelLibrary.Abandonable(page.PixelCount, () =>
        {
            using var image = PixelLibrary.ToImage<Rgb24>(page, rgb);
            using IQuantizer<Rgb24> quantizer = new WuQuantizer(new QuantizerOptions { Dither = null, MaxColors = PaletteLength - 1 }).CreatePixelSpecificQuantizer<Rgb24>(PixelLibrary.Configuration);
            using var reduced = quantizer.BuildPaletteAndQuantizeFrame(image.Frames.RootFrame, new SixLabors.ImageSharp.Rectangle(0, 0, page.Width, page.Height));
            int[] colors = Array.ConvertAll(reduced.Palette.ToArray(), color => (color.R << 16) | (color.G << 8) | color.B);
            return TryIndex(page, pixel => colors[reduced.DangerousGetRowSpan(pixel / page.Width)[pixel % page.Width]])!.Value;
        }, context.Workers.Token);
    }

    private static (List<int> Palette, byte[] Indices)? TryIndex(Page page, Func<int, int> colorOf)
    {
        var (palette, entries, indices) = (new List<int>(), new Dictionary<int, int>(), new byte[page.PixelCount]);
        for (int pixel = 0; pixel < indices.Length; pixel++)
        {
            int color = page.Alpha?.Levels[pixel] < 128 ? Transparent : colorOf(pixel);
            if (!entries.TryGetValue(color, out int entry))
            {
                if ((entries[color] = entry = palette.Count) == PaletteLength)
                    return null;
                palette.Add(color);
            }

            indices[pixel] = (byte)entry;
        }

        return (palette, indices);
    }

    /// <param name="Extensions">The blocks before the frame, such as the loop count and comments.</param>
    private sealed record Timing(int Delay, byte[] Extensions);
}
