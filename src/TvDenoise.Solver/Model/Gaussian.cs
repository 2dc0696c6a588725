namespace TvDenoise.Solver;

internal static class Gaussian
{
    /// <summary>2 * radius + 1 weights that add up to 1.</summary>
    public static double[] Taps(double sigma, int radius)
    {
        double[] taps = [.. Enumerable.Range(-radius, (2 * radius) + 1).Select(x => Math.Exp(-x * x / (2 * sigma * sigma)))];
        double sum = taps.Sum();
        return Array.ConvertAll(taps, tap => tap / sum);
    }
}
