using TvDenoise.Imaging;

namespace TvDenoise.Codecs;

/// <summary>A palette as PNG, BMP and GIF hold it: up to 256 colours of 8 bits.</summary>
/// <param name="colors">Each as 0xRRGGBB.</param>
internal sealed class ColorMap(int[] colors)
{
    public const int MostColors = 256;

    private const int GreyStep = 0x010101;

    /// <summary>
    /// Between neighbours in a look-up table, in any colour. A picture's own palette
    /// leaps further.
    /// </summary>
    private const int LargestLookUpStep = 32;

    private static readonly SampleType EntryType = SampleType.Unsigned(8);

    public int[] Colors => colors;

    /// <summary>The table, if it only colours measurements for display, as a microscope's does.</summary>
    public Palette? LookUp
    {
        get
        {
            if (colors.Length < MostColors)
                return null;
            var palette = new Palette(Tables(), EntryType);
            bool isSmooth = Array.TrueForAll(palette.Colors, IsSmooth);
            return isSmooth && !palette.IsGrey && palette.IsLookUpTable ? palette : null;
        }
    }

    public static int Join(int red, int green, int blue) => (red << 16) | (green << 8) | blue;

    /// <summary>Red, green or blue, by the numbers 0 to 2.</summary>
    public static byte Part(int rgb, int color) => (byte)(rgb >> (8 * (2 - color)));

    public static ColorMap Read(byte[] bytes, int entryLength = 3, bool redFirst = true)
    {
        var colors = new int[Math.Min(MostColors, bytes.Length / entryLength)];
        for (int index = 0; index < colors.Length; index++)
            colors[index] = (int)bytes.Number(index * entryLength, 3, bigEndian: redFirst);
        return new ColorMap(colors);
    }

    /// <summary>
    /// A colour for each level of a page of one channel: its look-up table's, or else
    /// grey.
    /// </summary>
    public static ColorMap Of(Page page)
    {
        int white = page.Type.MaxLevel;
        IEnumerable<int> levels = Enumerable.Range(0, white + 1);
        if (PageMetadata.Of(page).LookUp is not { } table)
            return new ColorMap([.. levels.Select(level => level * byte.MaxValue / white * GreyStep)]);

        Channel ramp = new([.. levels.Select(level => (ushort)level)]);
        Page shown = table.Apply(new Page(white + 1, 1, page.Type, [ramp]));
        Channel[] rgb = shown.ConvertTo(EntryType).RedGreenBlue;
        int ColorOf(int level) => Join(rgb[0].Levels[level], rgb[1].Levels[level], rgb[2].Levels[level]);
        return new ColorMap([.. levels.Select(ColorOf)]);
    }

    public byte[] ToBytes(int entryLength = 3, bool redFirst = true) =>
        [.. colors.SelectMany(color => Bytes.Of(color, entryLength, bigEndian: redFirst))];

    /// <summary>The page in the colours of its indices.</summary>
    public Page Paint(Page indices, ICollection<string> losses)
    {
        ushort[] levels = indices.Colors[0].Levels;
        if (colors.Length <= indices.Type.MaxLevel && Array.Exists(levels, level => level >= colors.Length))
            losses.Add(Losses.OutsidePalette);
        return Page.Of(indices.Width, indices.Height, EntryType, SampleRows.Expand(levels, Tables()));
    }

    private static bool IsSmooth(ushort[] entries) =>
        entries.Zip(entries.Skip(1), (one, next) => Math.Abs(next - one)).Max() <= LargestLookUpStep;

    /// <summary>Red, green and blue, filled up with black.</summary>
    private ushort[][] Tables()
    {
        ushort[][] tables = [new ushort[MostColors], new ushort[MostColors], new ushort[MostColors]];
        for (int color = 0; color < tables.Length; color++)
        {
            for (int index = 0; index < colors.Length; index++)
                tables[color][index] = Part(colors[index], color);
        }

        return tables;
    }
}
