using TvDenoise.Solver;

namespace TvDenoise.Imaging;

/// <summary>One page or frame: grey or red, green and blue, and perhaps straight (not premultiplied) alpha of the same sample type.</summary>
internal sealed record Page(int Width, int Height, SampleType Type, Channel[] Colors, Channel? Alpha = null)
{
    /// <summary>White on the scale of the energy, at every bit depth.</summary>
    public const double White = Plane.White;

    /// <summary>For floats. <see cref="TvImage"/> gives all its pages the same range.</summary>
    public FloatRange Range { get; init; } = FloatRange.Unit;

    /// <summary>What the codec keeps of this page besides its samples. Only the codecs look inside.</summary>
    public object? Metadata { get; init; }

    /// <summary>How to turn the page for display, as EXIF's values 1 to 8. The samples stay as the file has them.</summary>
    public int Orientation { get; init; } = 1;

    public int PixelCount => Width * Height;

    public bool IsColor => Colors.Length == 3;

    public int ChannelCount => Colors.Length + (Alpha is null ? 0 : 1);

    /// <summary>Three channels, for grey too.</summary>
    public Channel[] RedGreenBlue => IsColor ? Colors : [Colors[0], Colors[0], Colors[0]];

    /// <summary>The colours, then alpha.</summary>
    public Channel this[int channel] => channel == Colors.Length && Alpha is not null ? Alpha : Colors[channel];

    /// <summary>From one to four channels, of which an even number ends in alpha.</summary>
    public static Page Of(int width, int height, SampleType type, Channel[] channels) => channels.Length % 2 == 1
        ? new(width, height, type, channels)
        : new(width, height, type, [.. channels.Take(channels.Length - 1)], channels[^1]);

    /// <summary>A colour sample on the scale where white is 255. Grey answers for all three colours.</summary>
    public double Value(int color, int pixel)
    {
        Channel channel = Colors[IsColor ? color : 0];
        return channel.Floats is { } floats ? Range.Share(floats[pixel]) * Plane.White : channel.Levels[pixel] * Plane.White / Type.MaxLevel;
    }

    /// <summary>The mean of the colours, on the scale where white is 255.</summary>
    public double Brightness(int pixel) => IsColor ? (Value(0, pixel) + Value(1, pixel) + Value(2, pixel)) / 3 : Value(0, pixel);

    /// <summary>This page with colours made by value(color, pixel), on the scale where white is 255.</summary>
    public Page Paint(Func<int, int, double> value, Workers workers)
    {
        var colors = new Channel[Colors.Length];
        for (int color = 0; color < colors.Length; color++)
        {
            Channel channel = colors[color] = Type.IsFloat ? new Channel(new double[PixelCount]) : new Channel(new ushort[PixelCount]);
            workers.ForRows(Height, Width, (first, end) =>
            {
                for (int pixel = first * Width; pixel < end * Width; pixel++)
                {
                    double level = value(color, pixel) * Type.MaxLevel / Plane.White;
                    if (channel.Floats is { } floats)
                        floats[pixel] = Range.FromLevel(level);
                    else
                        channel.Levels[pixel] = (ushort)(level > 0 ? Math.Min(level + 0.5, Type.MaxLevel) : 0);
                }
            });
        }

        return this with { Colors = colors };
    }

    /// <summary>Floats are compared by value, so two float pages must agree on what is black and white.</summary>
    public Page OnScaleOf(Page other) => Type.IsFloat && other.Type.IsFloat ? this with { Range = other.Range } : this;

    /// <summary>A blank page of 8 bits with this one's size and orientation, to paint on.</summary>
    public Page Canvas(bool color) => new(Width, Height, SampleType.Unsigned(8), new Channel[color ? 3 : 1]) { Orientation = Orientation };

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
