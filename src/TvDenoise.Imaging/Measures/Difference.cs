using System.Runtime.CompilerServices;

namespace TvDenoise.Imaging;

/// <summary>Sums over one picture less another, where white is 255.</summary>
internal sealed class Difference
{
    /// <summary>A variance below this is rounding.</summary>
    private const double LeastVariance = 1e-12;

    private double _samples;
    private double _knownSamples;
    private double _sum;
    private double _squares;

    // Over the pairs of adjacent samples.
    private double _pairs;
    private double _squaredSteps;

    public double Largest { get; private set; }

    /// <summary>Over the samples that are numbers in both pictures.</summary>
    public double Rms => Math.Sqrt(_squares / Math.Max(1, _knownSamples));

    public double Mean => _sum / _samples;

    public double StandardDeviation => Math.Sqrt(Variance);

    /// <summary>Independent neighbours differ by twice the variance, on average in the square.</summary>
    public double Correlation => Variance > LeastVariance && _pairs > 0
        ? Math.Clamp(1 - (_squaredSteps / _pairs / (2 * Variance)), -1, 1)
        : 0;

    private double Variance => Math.Max(0, (_squares / _samples) - (Mean * Mean));

    /// <summary>0 where either sample is not a number.</summary>
    public static double At(Page first, Page second, int color, int pixel)
    {
        double difference = first.Value(color, pixel) - second.Value(color, pixel);
        return double.IsFinite(difference) ? difference : 0;
    }

    public static Difference Between(Page first, Page second, Workers workers)
    {
        // Added up in the order of the rows, so that the figures do not depend on the threads.
        var bands = new Difference?[first.Height];
        workers.ForRows(first.Height, first.Width, (top, end) =>
        {
            Difference band = bands[top] = new();
            for (int color = 0; color < Math.Max(first.Colors.Length, second.Colors.Length); color++)
                band.AddRows(first, second, color, top, end);
        });
        return Total(bands.OfType<Difference>());
    }

    public static Difference Total(IEnumerable<Difference> parts)
    {
        var total = new Difference();
        foreach (Difference part in parts)
        {
            total._samples += part._samples;
            total._knownSamples += part._knownSamples;
            total._sum += part._sum;
            total._squares += part._squares;
            total._pairs += part._pairs;
            total._squaredSteps += part._squaredSteps;
            total.Largest = Math.Max(total.Largest, part.Largest);
        }

        return total;
    }

    [MethodImpl(Jit.Hot | MethodImplOptions.NoInlining)]
    private void AddRows(Page first, Page second, int color, int top, int end)
    {
        // The row above, as far as this row has not yet written over it.
        var last = new double[first.Width];
        for (int x = 0; top > 0 && x < last.Length; x++)
            last[x] = At(first, second, color, ((top - 1) * last.Length) + x);
        for (int y = top; y < end; y++)
        {
            for (int x = 0; x < last.Length; x++)
            {
                int pixel = (y * last.Length) + x;
                double value = AddSample(first.Value(color, pixel) - second.Value(color, pixel));
                if (x > 0)
                    AddPair(value - last[x - 1]);
                if (y > 0)
                    AddPair(value - last[x]);
                last[x] = value;
            }
        }
    }

    /// <returns>The difference, or 0 if it is not a number.</returns>
    [MethodImpl(Jit.Inline)]
    private double AddSample(double difference)
    {
        _samples++;
        if (!double.IsFinite(difference))
            return 0;
        _knownSamples++;
        _sum += difference;
        _squares += difference * difference;
        if (Math.Abs(difference) > Largest)
            Largest = Math.Abs(difference);
        return difference;
    }

    [MethodImpl(Jit.Inline)]
    private void AddPair(double step)
    {
        _pairs++;
        _squaredSteps += step * step;
    }
}
