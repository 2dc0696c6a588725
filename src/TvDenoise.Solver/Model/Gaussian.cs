namespace TvDenoise.Solver;

internal static class Gaussian
{
    /// <summary>2 * radius + 1 weights that add up to 1.</summary>
    public static double[] Taps(double sigma, int radius)
    {
        var taps = new double[(2 * radius) + 1];
        for (int x = -radius; x <= radius; x++)
            taps[x + radius] = Math.Exp(-x * x / (2 * sigma * sigma));
        double sum = taps.Sum();
        return Array.ConvertAll(taps, tap => tap / sum);
    }
}
