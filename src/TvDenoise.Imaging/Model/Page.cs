namespace TvDenoise.Imaging;

/// <summary>One page or frame: grey or red, green and blue, and perhaps straight (not premultiplied) alpha of the same sample type.</summary>
internal sealed record Page(int Width, int Height, SampleType Type, Channel[] Colors, Channel? Alpha = null)
{
    /// <summary>For floats. <see cref="TvImage"/> gives all its pages the same range.</summary>
    public FloatRange Range { get; init; } = FloatRange.Unit;

    /// <summary>What the codec keeps of this page besides its samples. Only the codecs look inside.</summary>
    public object? Metadata { get; init; }

    /// <summary>How to turn the page for display, as EXIF's values 1 to 8. The samples stay as the file has them.</summary>
    public int Orientation { get; init; } = 1;

    public int PixelCount => Width * Height;

    public bool IsColor => Colors.Length == 3;

    public int ChannelCount => Colors.Length + (Alpha is null ? 0 : 1);

    /// <summary>The colours, then alpha.</summary>
    public Channel this[int channel] => channel == Colors.Length && Alpha is not null ? Alpha : Colors[channel];

    /// <summary>A channel as levels from 0 to the type's MaxLevel. Floats are rounded into a new array.</summary>
    public ushort[] Levels(int channel) => this[channel].Floats is { } floats
        ? Array.ConvertAll(floats, (channel < Colors.Length ? Range : FloatRange.Unit).ToLevel)
        : this[channel].Levels;

    /// <summary>This page with samples of an integer type, each the nearest to what it was.</summary>
    public Page ConvertTo(SampleType type)
    {
        if (type == Type)
            return this;
        var table = new ushort[Type.MaxLevel + 1];
        for (int level = 0; level < table.Length; level++)
            table[level] = (ushort)((((long)level * type.MaxLevel) + (Type.MaxLevel / 2)) / Type.MaxLevel);
        Channel Convert(int channel) => new(Array.ConvertAll(Levels(channel), level => table[level]));
        return this with
        {
            Type = type,
            Range = FloatRange.Unit,
            Colors = [.. Enumerable.Range(0, Colors.Length).Select(Convert)],
            Alpha = Alpha is null ? null : Convert(Colors.Length),
        };
    }
}
