using TvDenoise.Imaging;

namespace TvDenoise.Codecs.Tiff;

/// <summary>Turns the values that a directory stores into pages.</summary>
/// <remarks>
/// The colours are the first page, or part. Each further channel that is not alpha is a signal
/// of its own, and becomes a grey part. All parts share the alpha.
/// </remarks>
internal sealed class TiffColors
{
    public const int Unspecified = 0;
    public const int Premultiplied = 1;
    public const int StraightAlpha = 2;

    private readonly TiffLayout _layout;
    private readonly Palette? _palette;
    private readonly int[] _signals;
    private readonly double? _noData;

    /// <param name="noData">GDAL's tag.</param>
    public TiffColors(TiffLayout layout, TiffPalette? palette, byte[]? noData)
    {
        _layout = layout;
        ExtraKinds = ReadExtraKinds(layout);
        AlphaExtra = FindAlpha();
        _signals = [.. Enumerable.Range(0, ExtraKinds.Length).Where(extra => extra != AlphaExtra)];
        _noData = ParseNoData(noData, layout.Type);
        Blank = _noData ?? (noData is not null && layout.Type.Kind == SampleKind.Float ? double.NaN : 0);
        if (palette is not null && _signals.Length > 0)
            throw Fail.Unsupported("TIFF with a palette and further channels");

        bool keepsIndices = palette is { KeepsIndices: true } && AlphaExtra < 0;
        LookUp = keepsIndices ? palette!.LookUp : null;
        _palette = keepsIndices ? null : palette?.Colors;
        IsInverted = keepsIndices
            ? palette!.IsInverted
            : layout.Photometric == Photometric.WhiteIsZero && !layout.Type.IsFloat;
    }

    /// <summary>What each channel after the colours is: unspecified, or a kind of alpha.</summary>
    public long[] ExtraKinds { get; }

    /// <summary>Which of the channels after the colours is alpha, or -1.</summary>
    public int AlphaExtra { get; }

    /// <summary>Whether the stored values rise from white to black.</summary>
    public bool IsInverted { get; }

    /// <summary>The palette, where the page keeps its indices.</summary>
    public Palette? LookUp { get; }

    /// <summary>The value of the samples that a sparse file does not store.</summary>
    public double Blank { get; }

    public int Parts => 1 + _signals.Length;

    /// <summary>False where the page has the colours that indices or inks stand for.</summary>
    public bool KeepsValues => _palette is null && _layout.Photometric != Photometric.Cmyk;

    public bool IsPremultiplied =>
        AlphaKind == Premultiplied && KeepsValues && !IsWideInteger;

    private long AlphaKind => AlphaExtra < 0 ? Unspecified : ExtraKinds[AlphaExtra];

    private bool IsWideInteger => _layout.Type is { IsFloat: true, Kind: not SampleKind.Float };

    public PageInfo InfoOf(int part)
    {
        bool isColor = part == 0 && (_layout.Colors > 1 || _palette is { IsGrey: false });
        int colors = isColor ? 3 : 1;
        int channels = AlphaExtra < 0 ? colors : colors + 1;
        SampleType type = _palette?.TypeFor(_layout.Type) ?? _layout.Type;
        return new PageInfo(_layout.Width, _layout.Height, type, channels);
    }

    /// <param name="stored">Just decoded, so that they may be changed.</param>
    public Page[] Interpret(Channel[] stored)
    {
        if (_layout.IsRawYCbCr)
            YCbCr.ConvertInPlace(_layout.Tags, stored);
        for (int sample = 0; sample < stored.Length && !_layout.Type.IsFloat; sample++)
        {
            bool inverts = IsInverted && sample == 0 && !IsPremultiplied;
            LevelFlip.For(_layout.Type, inverts).Apply(stored[sample].Levels);
        }

        Channel? alpha = AlphaExtra < 0 ? null : stored[_layout.Colors + AlphaExtra];
        Page PageOf(IEnumerable<Channel> colors) =>
            new(_layout.Width, _layout.Height, _layout.Type, [.. colors], alpha) { NoData = _noData };

        IEnumerable<Page> signals = _signals.Select(extra => PageOf([stored[_layout.Colors + extra]]));
        return [InterpretColors(PageOf(stored.Take(_layout.Colors))), .. signals];
    }

    private static long[] ReadExtraKinds(TiffLayout layout)
    {
        var kinds = new long[layout.Samples - layout.Colors];
        if (kinds.Length == 1)
            kinds[0] = StraightAlpha;
        layout.Tags.Numbers(Tag.ExtraSamples, kinds.Length).CopyTo(kinds, 0);
        return kinds;
    }

    private static double? ParseNoData(byte[]? data, SampleType type)
    {
        const int LongestNumber = 400;
        string? text = data?.Text(0, Math.Min(data.Length, LongestNumber)).TrimEnd('\0');
        if (Description.ParseNumber(text) is not { } value)
            return null;
        if (type.Kind == SampleKind.Float)
            return type.BitDepth == 32 ? (float)value : value;
        return value % 1 == 0 ? value : null;
    }

    private static Page FromInks(Page page)
    {
        long white = page.Type.MaxLevel;
        ushort[] black = page.Colors[3].Levels;
        Channel Light(Channel ink)
        {
            var levels = new ushort[black.Length];
            for (int pixel = 0; pixel < levels.Length; pixel++)
            {
                long light = (white - ink.Levels[pixel]) * (white - black[pixel]);
                levels[pixel] = (ushort)((light + (white / 2)) / white);
            }

            return new Channel(levels);
        }

        return page with { Colors = [.. page.Colors.Take(3).Select(Light)], NoData = null };
    }

    private int FindAlpha()
    {
        // Beside RGB, an unnamed fourth channel is alpha in practice. Beside grey it is as
        // often a second signal.
        if (ExtraKinds is [var only] && (_layout.Colors > 1 || only != Unspecified))
            return 0;
        return Array.FindIndex(ExtraKinds, kind => kind is Premultiplied or StraightAlpha);
    }

    private Page InterpretColors(Page page)
    {
        if (_layout.Photometric == Photometric.Cmyk)
            return FromInks(page);
        if (_palette is not null)
            return _palette.Apply(page);
        if (IsPremultiplied)
            page = page.DividedByAlpha();
        if (!IsInverted)
            return page;

        // Without premultiplied alpha, the samples were inverted as they came.
        page = IsPremultiplied ? page.Inverted() : page;
        return page with { NoData = page.Type.MaxLevel + (2 * page.Type.Origin) - page.NoData };
    }
}
