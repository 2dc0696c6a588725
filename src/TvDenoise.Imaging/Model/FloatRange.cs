namespace TvDenoise.Imaging;

/// <summary>The float values that stand for black and white.</summary>
internal sealed record FloatRange(double Black, double White)
{
    public static FloatRange Unit { get; } = new(0, 1);

    /// <summary>0 to 1, or the samples' own range when they leave it. NaN and infinities do not count.</summary>
    public static FloatRange Of(IEnumerable<Channel> channels)
    {
        double low = double.PositiveInfinity, high = double.NegativeInfinity;
        foreach (Channel channel in channels)
        {
            foreach (double value in channel.Floats ?? [])
            {
                if (double.IsFinite(value))
                    (low, high) = (Math.Min(low, value), Math.Max(high, value));
            }
        }

        return low >= 0 && high <= 1 ? Unit : high > low ? new(low, high) : new(Math.Min(low, 0), Math.Max(high, 0));
    }

    /// <summary>0 for black and 1 for white. Halved, so that the widest range of doubles does not overflow.</summary>
    public double Share(double value) => ((value / 2) - (Black / 2)) / ((White / 2) - (Black / 2));

    /// <summary>The nearest of 65,536 levels; 0 for NaN.</summary>
    public ushort ToLevel(double value)
    {
        double share = Share(value);
        return (ushort)(share > 0 ? Math.Round(Math.Min(share, 1) * ushort.MaxValue) : 0);
    }

    public double FromLevel(double level) => (Black * (1 - (level / ushort.MaxValue))) + (White * (level / ushort.MaxValue));
}
