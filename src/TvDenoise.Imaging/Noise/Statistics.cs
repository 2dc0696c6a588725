namespace TvDenoise.Imaging;

/// <summary>Robust summaries of a sample. Each is 0 for an empty one.</summary>
internal static class Statistics
{
    public static double Median(IEnumerable<double> values) => Quantile(values, 0.5);

    public static double Quantile(IEnumerable<double> values, double share)
    {
        double[] sorted = [.. values];
        Array.Sort(sorted);
        return sorted.Length == 0 ? 0 : sorted[(int)Math.Round(share * (sorted.Length - 1))];
    }

    public static double WeightedMedian(double[] values, double[] weights)
    {
        Array.Sort(values, weights);
        double left = weights.Sum() / 2;
        for (int index = 0; index < values.Length; index++)
        {
            left -= weights[index];
            if (left <= 0)
                return values[index];
        }

        return 0;
    }

    public static double Square(double value) => value * value;
}
