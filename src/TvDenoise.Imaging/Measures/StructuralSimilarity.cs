using System.Runtime.CompilerServices;
using TvDenoise.Solver;

namespace TvDenoise.Imaging;

/// <summary>SSIM after Wang, Bovik, Sheikh and Simoncelli: the mean over every 11 x 11 Gaussian window inside the page.</summary>
internal static class StructuralSimilarity
{
    private const double WindowSigma = 1.5;
    private const int Radius = 5;
    private const int Moments = 5;
    private const double C1 = 0.01 * Plane.White * 0.01 * Plane.White, C2 = 0.03 * Plane.White * 0.03 * Plane.White;

    public static double Of(Page a, Page b, int color, Workers workers)
    {
        // A page smaller than the window gets the largest that fits.
        double[] taps = Gaussian.Taps(WindowSigma, Math.Min(Radius, (Math.Min(a.Width, a.Height) - 1) / 2));
        var sums = new double[a.Height - taps.Length + 1];
        workers.ForRanges(sums.Length, 64, (first, end) => SumRows(a, b, color, taps, sums, first, end));
        return sums.Sum() / sums.Length / (a.Width - taps.Length + 1);
    }

    [MethodImpl(Jit.Hot)]
    private static void SumRows(Page a, Page b, int color, double[] taps, double[] sums, int first, int end)
    {
        // Each pixel has x, y, x^2, y^2 and xy side by side. The last rows, blurred along their length, are kept in a ring.
        int length = (a.Width - taps.Length + 1) * Moments;
        double[] moments = new double[a.Width * Moments], window = new double[length], ring = new double[length * taps.Length];
        for (int row = first; row < end + taps.Length - 1; row++)
        {
            for (int column = 0, at = 0; column < a.Width; column++, at += Moments)
            {
                double x = a.Value(color, (row * a.Width) + column), y = b.Value(color, (row * a.Width) + column);
                (x, y) = double.IsFinite(x + y) ? (x, y) : (0, 0);
                (moments[at], moments[at + 1], moments[at + 2], moments[at + 3], moments[at + 4]) = (x, y, x * x, y * y, x * y);
            }

            Span<double> blurred = ring.AsSpan(row % taps.Length * length, length);
            blurred.Clear();
            for (int tap = 0; tap < taps.Length; tap++)
                Accumulate(blurred, moments.AsSpan(tap * Moments), taps[tap]);

            int top = row - taps.Length + 1;
            if (top < first)
                continue;
            Array.Clear(window, 0, length);
            for (int tap = 0; tap < taps.Length; tap++)
                Accumulate(window, ring.AsSpan((top + tap) % taps.Length * length), taps[tap]);
            for (int at = 0; at < length; at += Moments)
            {
                double product = window[at] * window[at + 1], squares = (window[at] * window[at]) + (window[at + 1] * window[at + 1]);
                sums[top] += ((2 * product) + C1) * ((2 * (window[at + 4] - product)) + C2) / ((squares + C1) * (window[at + 2] + window[at + 3] - squares + C2));
            }
        }
    }

    [MethodImpl(Jit.Inline)]
    private static void Accumulate(Span<double> sums, ReadOnlySpan<double> values, double weight)
    {
        for (int index = 0; index < sums.Length; index++)
            sums[index] += weight * values[index];
    }
}
