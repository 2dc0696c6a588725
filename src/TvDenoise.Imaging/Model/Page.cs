using System.Runtime.CompilerServices;

namespace TvDenoise.Imaging;

/// <summary>
/// One page or frame: grey or red, green and blue, and perhaps straight (not premultiplied)
/// alpha of the same sample type.
/// </summary>
internal sealed record Page(
    int Width, int Height, SampleType Type, Channel[] Colors, Channel? Alpha = null)
{
    /// <summary>White on the scale of the energy, at every bit depth.</summary>
    public const double White = 255;

    /// <summary>For floats. All pages of a file have the same range.</summary>
    public FloatRange Range { get; init; } = FloatRange.Unit;

    /// <summary>The value, as the file has it, that marks a sample as missing.</summary>
    public double? NoData { get; init; }

    /// <summary>What the codec keeps of this page besides its samples.</summary>
    public object? Metadata { get; init; }

    /// <summary>How to turn the page for display, as EXIF's values 1 to 8.</summary>
    public int Orientation { get; init; } = 1;

    /// <summary>The sensitivity that the camera was set to, if its EXIF tells.</summary>
    public int? Iso { get; init; }

    /// <summary>
    /// Whether it was reduced to one bit, so that its metadata on tones and on storage no longer applies.
    /// </summary>
    public bool IsReduced { get; init; }

    public int PixelCount => Width * Height;

    public bool IsColor => Colors.Length == 3;

    public int ChannelCount => Colors.Length + (Alpha is null ? 0 : 1);

    public PageInfo Info => new(Width, Height, Type, ChannelCount);

    /// <summary>Three channels, for grey too.</summary>
    public Channel[] RedGreenBlue => IsColor ? Colors : [Colors[0], Colors[0], Colors[0]];

    /// <summary>The colours, then alpha.</summary>
    public Channel this[int channel] =>
        channel == Colors.Length && Alpha is not null ? Alpha : Colors[channel];

    /// <summary>From one to four channels, of which an even number ends in alpha.</summary>
    public static Page Of(int width, int height, SampleType type, Channel[] channels)
    {
        if (channels.Length % 2 == 1)
            return new(width, height, type, channels);
        return new(width, height, type, [.. channels.Take(channels.Length - 1)], channels[^1]);
    }

    /// <summary>Whether a colour sample is NaN, infinite, a stray or the no-data value.</summary>
    [MethodImpl(Jit.Inline)]
    public bool IsMissing(int color, int pixel)
    {
        Channel channel = Colors[color];
        if (channel.Floats is { } floats)
            return !Range.Admits(floats[pixel]) || floats[pixel] == NoData;
        return NoData is { } noData && channel.Levels[pixel] + Type.Origin == noData;
    }

    /// <summary>
    /// A colour sample on the scale where white is 255, which is not finite for a missing one.
    /// Grey answers for all three colours.
    /// </summary>
    public double Value(int color, int pixel)
    {
        if (!IsColor)
            color = 0;
        Channel channel = Colors[color];
        if (IsMarkedMissing(color, pixel))
            return double.NaN;
        if (channel.Floats is { } floats)
            return Range.Share(floats[pixel]) * White;
        return channel.Levels[pixel] * White / Type.MaxLevel;
    }

    /// <summary>The mean of the colours, on the scale where white is 255.</summary>
    public double Brightness(int pixel) =>
        IsColor ? (Value(0, pixel) + Value(1, pixel) + Value(2, pixel)) / 3 : Value(0, pixel);

    /// <summary>
    /// This page with colours made by value(color, pixel), on the scale where white is 255.
    /// Strays and no-data samples stay as they are.
    /// </summary>
    public Page Paint(Func<int, int, double> value, Workers workers)
    {
        var colors = new Channel[Colors.Length];
        for (int color = 0; color < colors.Length; color++)
            colors[color] = Paint(color, value, workers);
        return this with { Colors = colors };
    }

    /// <summary>Whether the colours are the very samples of another page.</summary>
    public bool HasColorsOf(Page other) =>
        Type == other.Type
        && Colors.Length == other.Colors.Length
        && Colors.Zip(other.Colors, (ours, theirs) => ours.HasSamplesOf(theirs)).All(isSame => isSame);

    /// <summary>Floats are compared by value, so two pages must agree on black and white.</summary>
    public Page OnScaleOf(Page other) =>
        Type.IsFloat && other.Type.IsFloat ? this with { Range = other.Range } : this;

    /// <summary>A blank page of 8 bits with this one's size and orientation, to paint on.</summary>
    public Page Canvas(bool color) =>
        new(Width, Height, SampleType.Unsigned(8), new Channel[color ? 3 : 1])
        {
            Orientation = Orientation,
        };

    /// <summary>A channel as levels up to MaxLevel. Floats are rounded into a new array.</summary>
    public ushort[] Levels(int channel)
    {
        if (this[channel].Floats is not { } floats)
            return this[channel].Levels;
        FloatRange range = channel < Colors.Length ? Range : AlphaRange;
        return range.ToLevels(floats);
    }

    /// <summary>What is stored for a level of a float page, which is never the no-data value.</summary>
    public double FloatOf(double level)
    {
        double value = Type.Nearest(Range.FromLevel(level));
        if (NoData is not { } noData || (float)value != (float)noData)
            return value;
        double step = Type.Kind == SampleKind.Float ? Math.Max(Math.Abs(value) * 1e-6, 1e-37) : 1;
        return value < Range.White ? value + step : value - step;
    }

    /// <summary>This level of an integer page, or its neighbour if it means no data.</summary>
    public ushort BesideNoData(ushort level)
    {
        if (level + Type.Origin != NoData)
            return level;
        return (ushort)(level < Type.MaxLevel ? level + 1 : level - 1);
    }

    /// <summary>This page in an integer type, each sample the nearest to what it was.</summary>
    public Page ConvertTo(SampleType type)
    {
        if (type == Type)
            return this;
        var table = new ushort[Type.MaxLevel + 1];
        for (long level = 0; level < table.Length; level++)
            table[level] = (ushort)(((level * type.MaxLevel) + (Type.MaxLevel / 2)) / Type.MaxLevel);

        Channel Convert(int channel) => new(Array.ConvertAll(Levels(channel), level => table[level]));

        // In fewer levels, the no-data value would be that of other samples too.
        double? noDataLevel = NoData - Type.Origin;
        bool keepsNoData = !Type.IsFloat && type.MaxLevel >= Type.MaxLevel
            && noDataLevel >= 0 && noDataLevel <= Type.MaxLevel;
        return this with
        {
            Type = type,
            Range = FloatRange.Unit,
            NoData = keepsNoData ? table[(int)noDataLevel!.Value] + type.Origin : null,
            Colors = [.. Enumerable.Range(0, Colors.Length).Select(Convert)],
            Alpha = Alpha is null ? null : Convert(Colors.Length),
        };
    }

    private FloatRange AlphaRange =>
        Type.Kind == SampleKind.Float ? FloatRange.Unit : new(0, Type.Nearest(double.MaxValue));

    /// <summary>Missing although it is a number, which arithmetic would not keep.</summary>
    private bool IsMarkedMissing(int color, int pixel) =>
        IsMissing(color, pixel) && double.IsFinite(Colors[color].Floats?[pixel] ?? 0);

    private Channel Paint(int color, Func<int, int, double> value, Workers workers)
    {
        // A canvas has no samples yet.
        Channel? before = Colors[color];
        Channel channel = Type.IsFloat ? new(new double[PixelCount]) : new(new ushort[PixelCount]);
        workers.ForRows(Height, Width, (firstRow, endRow) =>
        {
            for (int pixel = firstRow * Width; pixel < endRow * Width; pixel++)
            {
                double level = value(color, pixel) * Type.MaxLevel / White;
                bool stays = before is not null && IsMarkedMissing(color, pixel);
                if (channel.Floats is { } floats)
                    floats[pixel] = stays ? before!.Floats![pixel] : FloatOf(level);
                else
                    channel.Levels[pixel] = stays ? before!.Levels[pixel] : Round(level);
            }
        });
        return channel;
    }

    private ushort Round(double level) =>
        BesideNoData((ushort)(level > 0 ? Math.Min(level + 0.5, Type.MaxLevel) : 0));
}
