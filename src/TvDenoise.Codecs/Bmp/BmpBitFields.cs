using System.Runtime.CompilerServices;
using TvDenoise.Imaging;

namespace TvDenoise.Codecs.Bmp;

/// <summary>Pixels of 16, 24 or 32 bits, in which a mask picks out each channel.</summary>
internal static class BmpBitFields
{
    private const int WidestField = 16;

    private static readonly uint[] FiveBitMasks = [0x7C00, 0x03E0, 0x001F, 0];

    public static uint[] ByteMasks(bool alpha) => [0xFF0000, 0xFF00, 0xFF, alpha ? 0xFF000000 : 0];

    /// <summary>Eight bits, or those of the widest field.</summary>
    public static SampleType TypeOf(BmpHeader header)
    {
        int widest = FieldsOf(header).Max(field => field.Width);
        if (widest > WidestField)
            throw Fail.Unsupported($"BMP with a channel of {widest} bits");
        return SampleType.Unsigned(Math.Max(8, widest));
    }

    public static Page Read(FileBytes file, BmpHeader header, Workers workers)
    {
        Field[] fields = FieldsOf(header);
        SampleType type = TypeOf(header);
        ushort[][] levels = Array.ConvertAll(fields, field => Widened(field.Width, type.BitDepth));
        Channel[] channels = SampleRows.NewChannels(fields.Length, (long)header.Width * header.Height);
        workers.ForRows(header.Height, header.Width, (first, end) =>
        {
            for (int stored = first; stored < end; stored++)
            {
                byte[] row = file.Read(header.PixelStart + (stored * header.Stride), header.RowLength);
                int start = header.RowOf(stored) * header.Width;
                for (int index = 0; index < fields.Length; index++)
                {
                    Span<ushort> target = channels[index].Levels.AsSpan(start, header.Width);
                    Extract(row, header.Bits / 8, fields[index], levels[index], target);
                }
            }
        });

        Page page = Page.Of(header.Width, header.Height, type, channels);
        return header.HasMasks ? page : WithoutUnusedAlpha(page);
    }

    /// <summary>Without masks, the fourth byte is alpha to some writers and padding to others.</summary>
    private static Page WithoutUnusedAlpha(Page page)
    {
        bool isPadding = page.Alpha is not null && Array.TrueForAll(page.Alpha.Levels, alpha => alpha == 0);
        return isPadding ? page with { Alpha = null } : page.OpaqueIfSolid();
    }

    /// <summary>Red, green, blue, and alpha if there is any.</summary>
    private static Field[] FieldsOf(BmpHeader header)
    {
        uint[] masks = header switch
        {
            { HasMasks: true } => header.Masks,
            { Bits: 16 } => FiveBitMasks,
            _ => ByteMasks(alpha: header.Bits == 32),
        };
        Fail.Unless(masks.Take(3).Any(mask => mask != 0), "its colour masks are empty");

        // Writers of 16 bits often leave in the alpha mask of 32.
        bool hasAlpha = (masks[3] & ((1UL << header.Bits) - 1)) != 0;
        return [.. masks.Take(hasAlpha ? 4 : 3).Select(FieldOf)];
    }

    private static Field FieldOf(uint mask)
    {
        var field = new Field(mask == 0 ? 0 : Bits.Lowest((ulong)mask), Bits.Count(mask));
        Fail.Unless(mask >> field.Shift == (1UL << field.Width) - 1, "a colour mask in it has a gap");
        return field;
    }

    /// <summary>
    /// Each value of a field with its bits repeated up to the depth, so that white
    /// stays white.
    /// </summary>
    private static ushort[] Widened(int width, int depth)
    {
        var levels = new ushort[1 << width];
        for (int value = 1; value < levels.Length; value++)
        {
            for (int bits = value << (depth - width); bits != 0; bits >>= width)
                levels[value] |= (ushort)bits;
        }

        return levels;
    }

    [MethodImpl(Jit.Hot)]
    private static void Extract(byte[] row, int pixelLength, Field field, ushort[] levels, Span<ushort> target)
    {
        for (int x = 0, at = 0; x < target.Length; x++, at += pixelLength)
        {
            int pixel = row[at] | (row[at + 1] << 8);
            if (pixelLength > 2)
                pixel |= row[at + 2] << 16;
            if (pixelLength > 3)
                pixel |= row[at + 3] << 24;
            target[x] = levels[(pixel >> field.Shift) & (levels.Length - 1)];
        }
    }

    private readonly record struct Field(int Shift, int Width);
}
