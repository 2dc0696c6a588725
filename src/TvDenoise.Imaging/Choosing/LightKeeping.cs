using System.Runtime.CompilerServices;
using TvDenoise.Solver;

namespace TvDenoise.Imaging;

/// <summary>
/// Keeps the mean light of a faint picture. L2 itself keeps it, but a broad flat region is rounded to a level
/// all one way. Tiles cannot foretell which way, so a whole page is tried.
/// </summary>
internal static class LightKeeping
{
    /// <summary>The share of its mean light that a page may lose or gain.</summary>
    public const double MostChanged = 0.02;

    public const string NoiseLeft = TooFaint
        + "a smooth result would lose or gain light in rounding, so much of the noise was left. " + Advice;

    public const string LightRounded = TooFaint + "rounding the result changed its mean light by over 2%. " + Advice;

    /// <summary>With this share of the best Beta, most of the noise still goes.</summary>
    public const double AmpleShareOfBeta = 0.5;

    private const string TooFaint = "It is too faint for the file's levels: ";
    private const string Advice = "Give `RestoreTexture`, or save it as floats first.";

    /// <summary>Less, since the page that is tried speaks for the rest of its stack.</summary>
    private const double MostChangedInTrial = 0.85 * MostChanged;

    private const double Ratio = 1.25;
    private const int MostSteps = 16;

    /// <returns>The Beta, or the first below it that keeps the light.</returns>
    public static double Lower(double beta, QuantizedPage page, ColorAxis[] axes, Workers workers)
    {
        var volume = new PageVolume([page], ColorMode.Separate);
        using var buffers = new PlaneBuffers(volume.PixelCount);
        Plane[] planes = [.. axes.Select((axis, place) => volume.Split(axis, buffers.ForObservation(place), workers))];
        long light = planes.Sum(plane => Sum(plane.Samples, plane.Count));
        int[] result = buffers.ForResult(0);
        for (int step = 0; step < MostSteps; step++, beta /= Ratio)
        {
            long change = -light;
            foreach (Plane observed in planes)
            {
                Trial.Solve(observed, Fidelity.L2, beta, result, workers);
                change += Sum(result, observed.Count);
            }

            if (Math.Abs(change) <= MostChangedInTrial * light)
                return beta;
        }

        return 0;
    }

    public static bool HasChanged(QuantizedPage noisy, Page result)
    {
        double before = noisy.Colors.Sum(Sum);
        return Math.Abs(new QuantizedPage(result, noisy.Mask).Colors.Sum(Sum) - before) > MostChanged * before;
    }

    [MethodImpl(Jit.Hot)]
    private static long Sum(int[] levels, int count)
    {
        long sum = 0;
        foreach (int level in levels.AsSpan(0, count))
            sum += level;
        return sum;
    }

    [MethodImpl(Jit.Hot)]
    private static long Sum(ushort[] levels)
    {
        long sum = 0;
        foreach (ushort level in levels)
            sum += level;
        return sum;
    }
}
