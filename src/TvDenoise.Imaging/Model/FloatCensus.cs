using System.Runtime.CompilerServices;

namespace TvDenoise.Imaging;

/// <summary>Finds the range of float pages that are shown to it one by one.</summary>
/// <remarks>
/// Samples are counted in octaves, by sign and exponent. That is enough to see a gap of
/// many octaves between the picture and a stray value, and needs no second look.
/// </remarks>
internal sealed class FloatCensus
{
    /// <summary>A picture must not be left with less than 1 in this many of the levels.</summary>
    private const double MostDilution = 256;

    /// <summary>More samples than this share are part of the picture, wherever they lie.</summary>
    private const double MostStrayShare = 0.01;

    /// <summary>The markers for missing values that are in use start at -9999.</summary>
    private const double LeastFillValue = 9999;

    private const int OctaveCount = 1 << 12;

    private readonly Octave[] _octaves = new Octave[OctaveCount];

    public void Add(IEnumerable<Channel> channels, double? noData = null)
    {
        foreach (Channel channel in channels)
            Add(channel.Floats ?? [], noData ?? double.NaN);
    }

    /// <param name="strays">How many samples were left out of the range.</param>
    public FloatRange Range(out long strays)
    {
        strays = 0;
        Octave[] octaves = Array.FindAll(_octaves, octave => octave.Count > 0);
        if (octaves.Length == 0)
            return FloatRange.Unit;

        var (first, last) = FindPicture(octaves);
        double low = octaves[first].Low;
        double high = octaves[last].High;
        FloatRange range = Spanning(low, high);
        strays = octaves.Take(first).Concat(octaves.Skip(last + 1)).Sum(octave => octave.Count);
        if (strays == 0)
            return range;

        // Halfway across the gap, so that noise added later does not count as stray.
        double reach = (high - low) * MostDilution / 2;
        return range with { Lowest = low - reach, Highest = high + reach };
    }

    /// <summary>0 to 1, unless the samples leave it or fill too little of it.</summary>
    private static FloatRange Spanning(double low, double high)
    {
        bool isInUnit = low >= 0 && high <= 1;
        if (high > low)
        {
            bool fillsUnit = isInUnit && high - low >= 1 / MostDilution;
            return fillsUnit ? FloatRange.Unit : new FloatRange(low, high);
        }

        bool isTiny = high is > 0 and < 1 / MostDilution;
        return isInUnit && !isTiny ? FloatRange.Unit : new(Math.Min(low, 0), Math.Max(high, 0));
    }

    /// <summary>The narrowest run of octaves that has only strays on either side.</summary>
    private static (int First, int Last) FindPicture(Octave[] octaves)
    {
        double mostStrays = Math.Max(1, MostStrayShare * octaves.Sum(octave => octave.Count));
        int mostBelow = CountSpare(octaves, mostStrays);
        int mostAbove = CountSpare(Enumerable.Reverse(octaves), mostStrays);

        (int First, int Last) best = (0, octaves.Length - 1);
        for (int first = 0; first <= mostBelow; first++)
        {
            int last = Math.Max(first, octaves.Length - 1 - mostAbove);
            while (last < octaves.Length && !StandsApart(octaves, first, last))
                last++;
            if (last < octaves.Length && last - first < best.Last - best.First)
                best = (first, last);
        }

        return best;
    }

    /// <summary>How many octaves from the start hold only fill values and a few others.</summary>
    private static int CountSpare(IEnumerable<Octave> octaves, double mostStrays)
    {
        int spare = 0;
        long strays = 0;
        foreach (Octave octave in octaves)
        {
            bool isFill = octave.Low == octave.High && Math.Abs(octave.Low) >= LeastFillValue;
            strays += isFill ? 0 : octave.Count;
            if (strays > mostStrays)
                break;
            spare++;
        }

        return spare;
    }

    private static bool StandsApart(Octave[] octaves, int first, int last)
    {
        double low = octaves[first].Low;
        double high = octaves[last].High;
        double leastGap = (high - low) * MostDilution;
        bool apartBelow = first == 0 || low - octaves[first - 1].High > leastGap;
        bool apartAbove = last == octaves.Length - 1 || octaves[last + 1].Low - high > leastGap;
        return high > low && apartBelow && apartAbove;
    }

    /// <summary>The sign and the exponent, numbered in the order of the values.</summary>
    [MethodImpl(Jit.Inline)]
    private static int OctaveOf(double value)
    {
        const int Half = OctaveCount / 2;
        int exponent = (int)(BitConverter.DoubleToInt64Bits(value) >> 52) & (Half - 1);
        return value < 0 ? Half - 1 - exponent : Half + exponent;
    }

    [MethodImpl(Jit.Hot)]
    private void Add(double[] values, double noData)
    {
        foreach (double value in values)
        {
            if (!double.IsFinite(value) || value == noData)
                continue;
            ref Octave octave = ref _octaves[OctaveOf(value)];
            if (octave.Count == 0 || value < octave.Low)
                octave.Low = value;
            if (octave.Count == 0 || value > octave.High)
                octave.High = value;
            octave.Count++;
        }
    }

    private struct Octave
    {
        public long Count;
        public double Low;
        public double High;
    }
}
