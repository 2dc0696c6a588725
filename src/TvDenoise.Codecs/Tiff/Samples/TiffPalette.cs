using TvDenoise.Imaging;

namespace TvDenoise.Codecs.Tiff;

/// <summary>A page's ColorMap, and whether its indices can be denoised as they are.</summary>
internal sealed class TiffPalette
{
    private const int ByteToWord = ushort.MaxValue / byte.MaxValue;

    /// <param name="isMeasured">Whether the indices are a microscope's measurements.</param>
    public TiffPalette(TiffLayout layout, bool isMeasured)
    {
        int count = layout.Type.MaxLevel + 1;
        long[] map = layout.Tags.Numbers(Tag.ColorMap, (3 * count) + 1);
        Fail.Unless(map.Length == 3 * count, "its palette has the wrong length");

        // Writers widen 8-bit colours in three ways: not at all, by 257 or by 256.
        bool isUnscaled = Array.TrueForAll(map, value => value <= byte.MaxValue);
        bool isScaled = !isUnscaled && (AreMultiplesOf(ByteToWord, map) || AreMultiplesOf(256, map));
        int shift = isScaled ? 8 : 0;
        ushort[] EntriesOf(int color) =>
            [.. map.Skip(color * count).Take(count).Select(value => (ushort)(value >> shift))];

        var type = SampleType.Unsigned(isUnscaled || isScaled ? 8 : 16);
        Colors = new Palette([EntriesOf(0), EntriesOf(1), EntriesOf(2)], type) { IsTint = isMeasured };
        KeepsIndices = Colors.IsLookUpTable;
        IsInverted = !isMeasured && Colors.IsGrey && Colors.Colors[0][0] > Colors.Colors[0][^1];
        LookUp = IsInverted ? Colors.Reversed() : Colors;
    }

    public Palette Colors { get; }

    public bool KeepsIndices { get; }

    /// <summary>Greys from white to black are turned round, so that a high level is light.</summary>
    public bool IsInverted { get; }

    /// <summary>The table for the indices as the page has them.</summary>
    public Palette LookUp { get; }

    /// <summary>The ColorMap's values: all reds, all greens and all blues, in 16 bits.</summary>
    public static long[] MapOf(Palette palette)
    {
        int scale = ushort.MaxValue / palette.Type.MaxLevel;
        return [.. palette.Colors.SelectMany(entries => entries).Select(entry => (long)entry * scale)];
    }

    private static bool AreMultiplesOf(int factor, long[] map) =>
        Array.TrueForAll(map, value => value % factor == 0);
}
