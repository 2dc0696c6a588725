using TvDenoise.Imaging;

namespace TvDenoise.Codecs.Png;

/// <summary>
/// The chunks that speak in a PNG's own samples, sBIT and bKGD, restated for the
/// samples written.
/// </summary>
internal sealed class PngSampleChunks
{
    private const int ByteTo16Bits = 257;

    /// <summary>For the colours, then any alpha. Null where all bits count.</summary>
    private readonly byte[]? _significantBits;

    /// <summary>Red, green and blue, of 16 bits.</summary>
    private readonly int[]? _background;

    private readonly int _colorCount;

    public PngSampleChunks(PngFile png, PngHeader header)
    {
        _colorCount = header.IsGrey ? 1 : 3;
        int depth = header.IsIndexed ? 8 : header.Bits;
        if (png.Find("sBIT") is { } bits && bits.Length >= _colorCount && bits.Any(count => count < depth))
            _significantBits = bits;
        if (png.Find("bKGD") is { } background)
            _background = header.IsIndexed ? PaletteColor(background, png) : DirectColor(background, header);
    }

    /// <summary>
    /// Only while the samples have no more levels than it says, which denoising seldom
    /// leaves so.
    /// </summary>
    public PngChunk? SignificantBits(Page page, PngHeader header, Action<string> warn)
    {
        if (_significantBits is null)
            return null;
        byte[] bits = [.. Enumerable.Range(0, page.ChannelCount).Select(channel => BitsFor(page, channel))];
        bool HoldsFor(int channel) => HasOnly(bits[channel], page[channel].Levels, header.Bits);
        if (!header.IsIndexed && Enumerable.Range(0, bits.Length).All(HoldsFor))
            return new PngChunk("sBIT", bits);
        warn("The count of significant bits (sBIT) is not true of the new samples, and was left out.");
        return null;
    }

    public PngChunk? Background(PngHeader header, ColorMap? palette, Action<string> warn)
    {
        if (_background is not [int red, int green, int blue])
            return null;
        if (palette is not null)
        {
            int color = ColorMap.Join(red / ByteTo16Bits, green / ByteTo16Bits, blue / ByteTo16Bits);
            if (Array.IndexOf(palette.Colors, color) is >= 0 and int index)
                return new PngChunk("bKGD", [(byte)index]);
        }
        else if (!header.IsGrey || (red == green && green == blue))
        {
            byte[] Sample(int level) => Bytes.Big(Scale(level, ushort.MaxValue, header.Type.MaxLevel), 2);
            return new PngChunk("bKGD", [.. _background.Take(header.IsGrey ? 1 : 3).SelectMany(Sample)]);
        }

        warn("The background colour (bKGD) is none that the new samples can have, and was left out.");
        return null;
    }

    private static int Scale(long level, int oldWhite, int newWhite) =>
        (int)(((level * newWhite) + (oldWhite / 2)) / oldWhite);

    private static int[]? PaletteColor(byte[] data, PngFile png)
    {
        int[] colors = ColorMap.Read(png.Find("PLTE") ?? []).Colors;
        if (data is not [byte index] || index >= colors.Length)
            return null;
        return [.. Enumerable.Range(0, 3).Select(color => ColorMap.Part(colors[index], color) * ByteTo16Bits)];
    }

    /// <summary>Whether samples that agree in their highest so many bits are equal.</summary>
    private static bool HasOnly(int bits, ushort[] levels, int depth)
    {
        if (bits == 0)
            return false;
        var seen = new ushort?[1 << bits];
        return Array.TrueForAll(levels, level => (seen[level >> (depth - bits)] ??= level) == level);
    }

    private int[]? DirectColor(byte[] data, PngHeader header)
    {
        if (data.Length != 2 * _colorCount)
            return null;
        int white = header.Type.MaxLevel;
        int Level(int color) => Scale(data.Big(2 * (color % _colorCount), 2) & white, white, ushort.MaxValue);
        return [Level(0), Level(1), Level(2)];
    }

    private byte BitsFor(Page page, int channel)
    {
        bool isAlpha = channel == page.Colors.Length;
        int place = isAlpha ? _colorCount : channel % _colorCount;
        int stated = place < _significantBits!.Length ? _significantBits[place] : int.MaxValue;
        return (byte)Math.Min(stated, page.Type.BitDepth);
    }
}
