using TvDenoise.Imaging;

namespace TvDenoise.Codecs;

/// <summary>Between the values that a TIFF page stores and what they mean: sign, inversion, palette, inks and premultiplied alpha.</summary>
internal static class TiffColors
{
    /// <param name="keepIndices">ImageJ's palette only tints measured values, which are the picture.</param>
    public static Page Interpret(TiffLayout layout, Channel[] stored, bool keepIndices)
    {
        var page = new Page(layout.Width, layout.Height, layout.Type, [.. stored.Take(layout.Colors)], stored.ElementAtOrDefault(layout.Colors));
        page = FlipSigns(page);
        if (layout.Photometric == TiffLayout.Cmyk)
            page = FromInks(page);
        else if (layout.Photometric == TiffLayout.Palette && !keepIndices)
            page = FromPalette(page, layout.Tags.Numbers(Tag.ColorMap));
        else if (layout.Tags.Number(Tag.ExtraSamples, 0) == TiffLayout.Premultiplied)
            page = ScaleByAlpha(page, divide: true);
        return layout.Photometric == TiffLayout.WhiteIsZero && !page.Type.IsFloat ? page.Inverted() : page;
    }

    public static Channel[] Store(Page page, long photometric, long alpha)
    {
        page = photometric == TiffLayout.WhiteIsZero && !page.Type.IsFloat ? page.Inverted() : page;
        return SampleRows.ChannelsOf(FlipSigns(alpha == TiffLayout.Premultiplied ? ScaleByAlpha(page, divide: false) : page));
    }

    /// <summary>Between two's complement and levels from the lowest value, either way.</summary>
    private static Page FlipSigns(Page page) => page.Type.Kind != SampleKind.Signed ? page : page with
    {
        Colors = Array.ConvertAll(page.Colors, channel => Flip(channel, page.Type)),
        Alpha = page.Alpha is null ? null : Flip(page.Alpha, page.Type),
    };

    private static Channel Flip(Channel channel, SampleType type) => new(Array.ConvertAll(channel.Levels, level => (ushort)(level ^ -type.Origin)));

    private static Page FromInks(Page page)
    {
        long white = page.Type.MaxLevel;
        ushort[] black = page.Colors[3].Levels;
        return page with { Colors = [.. page.Colors.Take(3).Select(ink => new Channel(ink.Levels.Select((level, pixel) => (ushort)((((white - level) * (white - black[pixel])) + (white / 2)) / white)).ToArray()))] };
    }

    private static Page FromPalette(Page page, long[] map)
    {
        int entries = page.Type.MaxLevel + 1;
        Fail.Unless(map.Length == 3 * entries, "its palette has the wrong length");

        // Writers widen 8-bit colours in three ways: by 257, by 256, or not at all.
        bool unscaled = map.All(value => value < 256), narrow = unscaled || map.All(value => value % 257 == 0) || map.All(value => value % 256 == 0);
        IEnumerable<ushort[]> tables = Enumerable.Range(0, 3).Select(color => map.Skip(color * entries).Take(entries).Select(value => (ushort)(narrow && !unscaled ? value >> 8 : value)).ToArray());
        Page widened = page.ConvertTo(SampleType.Unsigned(narrow ? 8 : 16));
        return widened with { Colors = SampleRows.Expand(page.Colors[0].Levels, tables) };
    }

    private static Page ScaleByAlpha(Page page, bool divide)
    {
        if (page.Alpha is not { } alpha)
            return page;
        double white = page.Type.MaxLevel;
        double Scale(double value, double share) => share > 0 ? divide ? value / share : value * share : value;
        return page with
        {
            Colors = Array.ConvertAll(page.Colors, channel => channel.Floats is { } floats
                ? new Channel(floats.Select((value, pixel) => Scale(value, alpha.Floats![pixel])).ToArray())
                : new Channel(channel.Levels.Select((level, pixel) => (ushort)Math.Min(white, Scale(level, alpha.Levels[pixel] / white) + 0.5)).ToArray())),
        };
    }
}
