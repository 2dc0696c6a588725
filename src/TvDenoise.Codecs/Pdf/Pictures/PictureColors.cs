using TvDenoise.Imaging;

namespace TvDenoise.Codecs.Pdf;

/// <summary>What a picture's stored samples mean: its colour space, its palette and its Decode array.</summary>
internal sealed class PictureColors
{
    private const int Cmyk = 4;
    private const int LongestProfile = 16 << 20;
    private const int LongestPalette = 64 << 10;

    private static readonly SampleType EntryType = SampleType.Unsigned(8);

    private readonly PdfValue _space;
    private readonly double[] _decode;
    private readonly int _bits;

    public PictureColors(PdfValue picture, int bits)
    {
        _bits = bits;
        _space = picture["ColorSpace"];
        _decode = picture["Decode"].Reals;
        IsStencil = picture["ImageMask"].IsTrue;
        IsIndexed = !IsStencil && FamilyOf(_space) is "Indexed" or "I";
        Base = IsIndexed ? _space[1] : _space;
        BaseComponents = IsStencil ? 1 : FamilyOf(Base) switch
        {
            "DeviceGray" or "CalGray" or "G" => 1,
            "DeviceRGB" or "CalRGB" or "RGB" => 3,
            "DeviceCMYK" or "CMYK" => Cmyk,
            "ICCBased" => (int)Math.Clamp(Base[1]["N"].Number ?? 0, 0, Cmyk),
            _ => 0,
        };
    }

    /// <summary>A stencil has no colours of its own. It reads as black where it paints.</summary>
    public bool IsStencil { get; }

    public bool IsIndexed { get; }

    /// <summary>The colour space, or that of the palette.</summary>
    public PdfValue Base { get; }

    public int BaseComponents { get; }

    /// <summary>Stored for each pixel.</summary>
    public int Components => IsIndexed ? 1 : BaseComponents;

    /// <summary>Whether pages are in the palette's colours. Two colours are a bilevel page instead.</summary>
    public bool IsPainted => IsIndexed && _bits > 1;

    /// <summary>Why the picture is left, if its colours are the reason.</summary>
    public string? Obstacle => BaseComponents switch
    {
        1 or 3 when !IsIndexed || _bits <= EntryType.BitDepth => null,
        Cmyk => "CMYK",
        _ => "colours other than grey and RGB",
    };

    /// <summary>False for a Decode that is no mere negative, and for two colours other than black and white.</summary>
    public bool IsFaithful => IsIndexed
        ? IsPainted || Palette().All(entries => entries is [0, byte.MaxValue] or [byte.MaxValue, 0])
        : _decode.Length == 0 || DecodeRuns(from: 0, to: 1) || DecodeRuns(from: 1, to: 0);

    /// <summary>Whether a stored 0 is the lightest.</summary>
    private bool IsNegative => IsIndexed
        ? Palette().Sum(entries => entries[0] - entries[1]) > 0
        : DecodeRuns(from: 1, to: 0);

    /// <summary>Null if there is none, or it cannot be read.</summary>
    public byte[]? Profile()
    {
        try
        {
            return FamilyOf(Base) == "ICCBased" ? Base[1].Unpack(LongestProfile) : null;
        }
        catch (TvException error) when (error.Id != TvErrorId.ReadFailed)
        {
            return null;
        }
    }

    /// <summary>For each component, its value for each stored sample. A palette of greys has one component.</summary>
    public ushort[][] Palette()
    {
        byte[] table = _space[3].Unpack(LongestPalette);
        long highest = Math.Min(_space[2].Number ?? -1, (table.Length / BaseComponents) - 1);
        Fail.Unless(highest >= 0, "its palette is empty");

        int last = (1 << _bits) - 1;
        var (from, to) = _decode is [var low, var high] ? (low, high) : (0, last);
        int IndexOf(int sample) => (int)Math.Clamp(Math.Round(from + (sample * (to - from) / last)), 0, highest);
        int[] starts = [.. Enumerable.Range(0, last + 1).Select(sample => IndexOf(sample) * BaseComponents)];
        ushort[] EntriesOf(int color) => Array.ConvertAll(starts, start => (ushort)table[start + color]);

        ushort[][] colors = [.. Enumerable.Range(0, BaseComponents).Select(EntriesOf)];
        return new Palette(colors, EntryType).IsGrey ? [colors[0]] : colors;
    }

    public PageInfo InfoOf(int width, int height) => IsPainted
        ? new PageInfo(width, height, EntryType, Palette().Length)
        : new PageInfo(width, height, SampleType.Unsigned(_bits), Components);

    /// <summary>The page that stored samples stand for.</summary>
    public Page Show(Page stored) => IsPainted
        ? stored with { Type = EntryType, Colors = SampleRows.Expand(stored.Colors[0].Levels, Palette()) }
        : IsNegative ? stored.Inverted() : stored;

    /// <summary>The inverse of <see cref="Show"/>. A palette gives each pixel its nearest colour.</summary>
    public Page Store(Page shown) => IsPainted
        ? shown with { Type = SampleType.Unsigned(_bits), Colors = [NearestIndices(shown, Palette())] }
        : IsNegative ? shown.Inverted() : shown;

    private static string? FamilyOf(PdfValue space) => space.Name ?? space[0].Name;

    private static Channel NearestIndices(Page page, ushort[][] palette)
    {
        var known = new Dictionary<int, ushort>();
        Channel[] rgb = page.RedGreenBlue;
        var indices = new ushort[page.PixelCount];
        for (int pixel = 0; pixel < indices.Length; pixel++)
        {
            int color = ColorMap.Join(rgb[0].Levels[pixel], rgb[1].Levels[pixel], rgb[2].Levels[pixel]);
            if (!known.TryGetValue(color, out indices[pixel]))
                indices[pixel] = known[color] = NearestIndex(color, palette);
        }

        return new Channel(indices);
    }

    private static ushort NearestIndex(int rgb, ushort[][] palette)
    {
        var nearest = (Distance: int.MaxValue, Index: 0);
        for (int index = 0; index < palette[0].Length; index++)
        {
            int distance = 0;
            for (int color = 0; color < palette.Length; color++)
            {
                int difference = palette[color][index] - ColorMap.Part(rgb, color);
                distance += difference * difference;
            }

            if (distance < nearest.Distance)
                nearest = (distance, index);
        }

        return (ushort)nearest.Index;
    }

    private bool DecodeRuns(double from, double to) =>
        _decode.Length >= 2 * Components
        && Enumerable.Range(0, Components).All(color => (_decode[2 * color], _decode[(2 * color) + 1]) == (from, to));
}
