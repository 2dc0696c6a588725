using SixLabors.ImageSharp.Formats.Tga;
using TvDenoise.Imaging;

namespace TvDenoise.Codecs;

/// <summary>TGA through ImageSharp. It has no signature, so a file must also be named for it.</summary>
internal sealed class TgaCodec() : Codec("TGA", Holds.Alpha, ".tga")
{
    private const int HeaderLength = 18, Mapped = 1, Grey = 3, RunLength = 8;

    public override int LongestSide => short.MaxValue;

    public override bool Recognizes(byte[] head) => head.Length >= HeaderLength && head[1] <= 1 && (head[2] & ~RunLength) is >= Mapped and <= Grey && head[16] is 8 or 15 or 16 or 24 or 32;

    public override ImageSize Measure(FileBytes file)
    {
        byte[] header = file.Read(0, HeaderLength);
        return ImageSize.OfPage(header.Little(12, 2), header.Little(14, 2), 4, SampleType.Unsigned(8));
    }

    public override Decoded Read(FileBytes file, Workers workers)
    {
        byte[] bytes = file.All();
        int size = (bytes[16] + 7) / 8, kind = bytes[2] & ~RunLength;
        long at = HeaderLength + bytes[0] + (bytes[1] * bytes.Little(5, 2) * ((bytes[7] + 7) / 8)), left = (long)bytes.Little(12, 2) * bytes.Little(14, 2);
        while ((bytes[2] & RunLength) != 0 && left > 0)
        {
            file.Require(at, 1);
            int count = (bytes[at] & 127) + 1;
            (at, left) = (at + 1 + (size * (bytes[at] > 127 ? 1 : count)), left - count);
        }

        file.Require(at, Math.Max(0, left) * size);
        Page page = PixelLibrary.Decode(new TgaDecoder(), bytes, 4, workers)[0];
        page = (bytes[17] & 15) == 0 ? page.OpaqueIfSolid() : page;
        return new Decoded(kind is Mapped or Grey ? page.GreyIfColorless() : page);
    }

    public override void Write(TvImage image, Stream target, WriteContext context)
    {
        Page page = image.Pages[0];
        var encoder = new TgaEncoder
        {
            BitsPerPixel = page.Alpha is not null ? TgaBitsPerPixel.Pixel32 : page.IsColor ? TgaBitsPerPixel.Pixel24 : TgaBitsPerPixel.Pixel8,
            Compression = TgaCompression.None,
        };
        target.Write(PixelLibrary.Encode(encoder, page, context.Workers));
    }
}
