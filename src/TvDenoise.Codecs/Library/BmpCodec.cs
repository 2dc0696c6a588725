using SixLabors.ImageSharp.Formats.Bmp;
using TvDenoise.Imaging;

namespace TvDenoise.Codecs;

/// <summary>BMP. ImageSharp reads it, once run lengths are undone; it is written here, since ImageSharp would drop the profile and dither 1-bit pages.</summary>
internal sealed class BmpCodec() : Codec("BMP", Holds.Alpha | Holds.Icc | Holds.Resolution, ".bmp", ".dib")
{
    private const int FileHeader = 14, CoreHeader = 12, InfoHeader = 40, Version5Header = 124;
    private const int RunLength8 = 1, RunLength4 = 2, BitFields = 3, AlphaBitFields = 6;

    public override bool Recognizes(byte[] head) => head.Has("BM"u8) && head.Length >= 18 && head.Little(FileHeader, 4) is CoreHeader or 16 or InfoHeader or 52 or 56 or 64 or 108 or Version5Header;

    public override ImageSize Measure(FileBytes file)
    {
        var header = Header.Of(file);
        return ImageSize.OfPage(header.Width, header.Height, 4, SampleType.Unsigned(8));
    }

    public override Decoded Read(FileBytes file, Workers workers)
    {
        var header = Header.Of(file);
        byte[] bytes = file.All();
        bool runs = header.Compression is RunLength8 or RunLength4;
        if (!runs)
            file.Require(header.Start, (Stride(header.Width, header.Bits) * (header.Height - 1)) + (((long)header.Width * header.Bits) + 7) / 8);
        Page page = PixelLibrary.Decode(new BmpDecoder(), runs ? Unrolled(bytes, header) : bytes, 4, workers)[0];
        page = header.Length >= 56 && header.Bits == 32 && header.Compression != 0 && bytes.Little(66, 4) != 0 ? page : page.OpaqueIfSolid();
        byte[]? icc = header.Length == Version5Header && bytes.Has("DEBM"u8, 70) ? file.Read(FileHeader + (long)bytes.Little(126, 4), bytes.Little(130, 4)) : null;
        page = header.Bits <= 8 && icc is null ? page.GreyIfColorless() : page;
        if (header.Bits == 1 && !page.IsColor && Array.TrueForAll(page.Colors[0].Levels, level => level is 0 or 255))
            page = page.ConvertTo(SampleType.Unsigned(1));
        Resolution? resolution = header.Length >= InfoHeader ? Resolution.Of(bytes.Little(38, 4), bytes.Little(42, 4), Resolution.InchesPerMeter) : null;
        return new Decoded(new PageMetadata { Icc = icc, Resolution = resolution }.AttachTo(page));
    }

    public override SampleType TypeFor(Page page) => SampleType.Unsigned(page is { ChannelCount: 1, Type.MaxLevel: 1 } ? 1 : 8);

    public override void Write(TvImage image, Stream target, WriteContext context)
    {
        Page page = image.Pages[0];
        var metadata = PageMetadata.Of(page);
        byte[] icc = metadata.IccFor(color: true, context.Warn) ?? [];
        Channel[] channels = page.ChannelCount == 1 ? page.Colors : [.. Enumerable.Reverse(page.RedGreenBlue), .. SampleRows.ChannelsOf(page).Skip(page.Colors.Length)];
        int bits = channels.Length * page.Type.BitDepth, shades = channels.Length == 1 ? page.Type.MaxLevel + 1 : 0;
        int headerLength = page.Alpha is null && icc.Length == 0 ? InfoHeader : Version5Header, start = FileHeader + headerLength + (4 * shades);
        var row = new byte[Stride(page.Width, bits)];
        long end = start + (row.LongLength * page.Height);
        if (end + icc.Length > uint.MaxValue)
            throw new TvException(TvErrorId.WriteFailed, "A BMP file holds at most 4 GB. Use TIFF.");

        var (x, y) = metadata.Resolution?.Per(Resolution.InchesPerMeter, int.MaxValue) ?? (0, 0);
        long[] fields =
        [
            end + icc.Length, 0, start, headerLength, page.Width, page.Height, 1 | (bits << 16), page.Alpha is null ? 0 : BitFields, end - start, x, y, shades, 0,
            0xFF0000, 0xFF00, 0xFF, page.Alpha is null ? 0 : 0xFF000000, Bytes.Ascii(icc.Length > 0 ? "MBED" : "sRGB").Big(0, 4), .. new long[12],
            4, icc.Length > 0 ? end - FileHeader : 0, icc.Length, 0,
        ];
        target.Write([.. "BM"u8, .. fields.Take(3 + (headerLength / 4)).SelectMany(field => Bytes.Little(field, 4))]);
        for (int shade = 0; shade < shades; shade++)
            target.Write(Bytes.Little(shade * 255 / (shades - 1) * 0x010101, 4));
        for (int line = page.Height - 1; line >= 0; line--)
        {
            context.Workers.Token.ThrowIfCancellationRequested();
            new SampleRows(page.Type.BitDepth).Pack(channels, line * page.Width, page.Width, row);
            target.Write(row, 0, row.Length);
        }

        target.Write(icc);
    }

    private static long Stride(long width, int bits) => ((width * bits) + 31) / 32 * 4;

    /// <summary>The same picture as plain 8-bit rows. ImageSharp turns runs of an odd width into stripes, and accepts a file that stops early.</summary>
    private static byte[] Unrolled(byte[] file, Header header)
    {
        long stride = Stride(header.Width, 8);
        var plain = new byte[header.Start + (stride * header.Height)];
        file.AsSpan(0, header.Start).CopyTo(plain);
        (plain[28], plain[30]) = (8, 0);
        Bytes.Little(file.Little(46, 4) is > 0 and var colors ? colors : 1 << header.Bits, 4).CopyTo(plain, 46);
        bool nibbles = header.Compression == RunLength4;
        for (long at = header.Start, x = 0, y = 0; y < header.Height;)
        {
            Fail.Unless(at + 2 <= file.Length, Fail.EndsEarly);
            int count = file[at++], value = file[at++];
            if (count == 0 && value <= 2)
            {
                (x, y, at) = value == 0 ? (0, y + 1, at) : value == 1 ? (0, header.Height, at) : (x + file[at], y + file[at + 1], at + 2);
                continue;
            }

            bool literal = count == 0;
            for (int index = 0; index < (literal ? value : count); index++, x++)
            {
                int pair = literal ? file[at + (nibbles ? index / 2 : index)] : value;
                if (x < header.Width)
                    plain[header.Start + (y * stride) + x] = (byte)(!nibbles ? pair : index % 2 == 0 ? pair >> 4 : pair & 15);
            }

            at += literal ? ((nibbles ? (value + 1) / 2 : value) + 1) & ~1 : 0;
        }

        return plain;
    }

    private sealed record Header(int Length, int Start, int Width, int Height, int Bits, int Compression)
    {
        public static Header Of(FileBytes file)
        {
            int length = file.Read(FileHeader, 4).Little(0, 4);
            byte[] head = file.Read(0, FileHeader + length);
            Header header = length == CoreHeader
                ? new(length, head.Little(10, 4), head.Little(18, 2), head.Little(20, 2), head.Little(24, 2), 0)
                : new(length, head.Little(10, 4), head.Little(18, 4), Math.Abs(head.Little(22, 4)), head.Little(28, 2), length > 16 ? head.Little(30, 4) : 0);
            Fail.Unless(header is { Width: > 0, Height: > 0, Bits: > 0 } && header.Start >= head.Length && header.Start < file.Length, "its header is invalid");
            Fail.Unless(header.Bits > 8 || length < InfoHeader || head.Little(46, 4) is >= 0 and <= 256, "its palette is too long");
            return header is { Compression: (>= 0 and <= BitFields) or AlphaBitFields, Bits: 1 or 4 or 8 or 16 or 24 or 32 }
                ? header
                : throw Fail.Unsupported($"BMP of {header.Bits} bits with compression {header.Compression}");
        }
    }
}
