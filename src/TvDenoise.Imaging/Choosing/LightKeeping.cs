using TvDenoise.Solver;

namespace TvDenoise.Imaging;

/// <summary>
/// Keeps the mean light of a faint picture. L2 itself keeps it, but a broad flat region is rounded to a level
/// all one way. Tiles cannot foretell which way, so a whole page is tried.
/// </summary>
internal static class LightKeeping
{
    /// <summary>Less than a page may change, since the one that is tried speaks for the rest of its stack.</summary>
    private const double MostChanged = 0.85 * ResultCheck.MostLightChanged;

    private const double Ratio = 1.25;
    private const int MostSteps = 16;

    /// <returns>The Beta, or the first below it that keeps the light.</returns>
    public static double Lower(double beta, QuantizedPage page, ColorAxis[] axes, Workers workers)
    {
        var volume = new PageVolume([page], ColorMode.Separate);
        using var buffers = new PlaneBuffers(volume.PixelCount);
        for (int step = 0; step < MostSteps; step++, beta /= Ratio)
        {
            double light = 0;
            double change = 0;
            foreach (ColorAxis axis in axes)
            {
                Plane observed = volume.Split(axis, buffers.ForObservation(0), workers);
                long before = Sum(observed.Samples, observed.Count);
                light += before;
                change += Sum(Trial.Solve(observed, Fidelity.L2, beta, workers), observed.Count) - before;
            }

            if (Math.Abs(change) <= MostChanged * light)
                return beta;
        }

        return 0;
    }

    private static long Sum(int[] levels, int count)
    {
        long sum = 0;
        foreach (int level in levels.AsSpan(0, count))
            sum += level;
        return sum;
    }
}
