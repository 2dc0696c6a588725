namespace TvDenoise.Imaging.Documents;

internal static class Otsu
{
    /// <summary>The least value of the upper of two classes, which are chosen to differ the most.</summary>
    /// <returns>0 for no values.</returns>
    public static double Split(IEnumerable<double> values)
    {
        double[] sorted = [.. values];
        Array.Sort(sorted);
        double total = sorted.Sum();
        double lower = 0;
        double best = 0;
        double split = sorted.FirstOrDefault();
        for (int count = 1; count < sorted.Length; count++)
        {
            lower += sorted[count - 1];
            double rest = sorted.Length - count;
            double between = count * rest * Statistics.Square(((total - lower) / rest) - (lower / count));
            if (between <= best)
                continue;
            best = between;
            split = sorted[count];
        }

        return split;
    }
}
