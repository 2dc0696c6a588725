using SixLabors.ImageSharp.Formats.Tga;
using TvDenoise.Codecs.ImageSharp;
using TvDenoise.Imaging;

namespace TvDenoise.Codecs.Tga;

/// <summary>
/// TGA, read through ImageSharp. It has no signature, so a file must also be named for
/// it.
/// </summary>
internal sealed class TgaCodec() : Codec("TGA", Holds.Alpha, ".tga")
{
    /// <summary>In a packet's first byte, above the count.</summary>
    private const int RepeatFlag = 128;

    public override int LongestSide => short.MaxValue;

    public override bool Recognizes(byte[] head) =>
        head.Length >= TgaHeader.Length && TgaHeader.Parse(head).IsPlausible;

    public override ImageSize Measure(FileBytes file)
    {
        var header = TgaHeader.Parse(file.Read(0, TgaHeader.Length));
        return ImageSize.OfPage(header.Width, header.Height, 4, SampleType.Unsigned(8));
    }

    public override Decoded Read(FileBytes file, Workers workers)
    {
        byte[] bytes = file.All();
        var header = TgaHeader.Parse(bytes);
        RequireAllPixels(header, bytes);
        Page page = ImageSharpCalls.Decode(
            new TgaDecoder(), bytes, header.Width, header.Height, 4, workers.Token);
        if (header.AlphaBits == 0)
            page = page.OpaqueIfSolid();
        if (header.Kind != TgaHeader.TrueColor)
            page = page.GreyIfColorless();

        byte[] id = bytes.Slice(TgaHeader.Length, header.IdLength);
        var metadata = new PageMetadata { Native = id, NativeOnly = id.Length > 0 ? ["the image ID"] : [] };
        return new Decoded(metadata.AttachTo(page));
    }

    public override void Write(TvImage image, Stream target, WriteContext context)
    {
        Page page = image.Pages[0];
        Channel[] channels = BottomUpRows.ChannelsOf(page);
        byte[] id = PageMetadata.Of(page).Native as byte[] ?? [];
        var header = new TgaHeader
        {
            IdLength = id.Length,
            Kind = channels.Length == 1 ? TgaHeader.Grey : TgaHeader.TrueColor,
            Width = page.Width,
            Height = page.Height,
            PixelBits = 8 * channels.Length,
            AlphaBits = page.Alpha is null ? 0 : 8,
        };
        header.Write(target);
        target.Write(id);
        BottomUpRows.Write(page, page.Width * channels.Length, target, context.Workers.Token);
    }

    /// <summary>ImageSharp accepts a file that stops early.</summary>
    private static void RequireAllPixels(TgaHeader header, byte[] file)
    {
        long at = header.PixelStart;
        long pixelsLeft = (long)header.Width * header.Height;
        while (header.HasRuns && pixelsLeft > 0)
        {
            Fail.Unless(at < file.Length, Fail.EndsEarly);
            int packet = file[at++];
            int count = (packet & ~RepeatFlag) + 1;
            int stored = packet >= RepeatFlag ? 1 : count;
            at += stored * header.PixelLength;
            pixelsLeft -= count;
        }

        Fail.Unless(at + (Math.Max(0, pixelsLeft) * header.PixelLength) <= file.Length, Fail.EndsEarly);
    }
}
