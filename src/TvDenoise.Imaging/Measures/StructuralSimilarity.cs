using System.Runtime.CompilerServices;
using TvDenoise.Solver;

namespace TvDenoise.Imaging;

/// <summary>
/// SSIM after Wang, Bovik, Sheikh and Simoncelli: the mean over every 11 x 11 Gaussian window
/// inside the page.
/// </summary>
internal sealed class StructuralSimilarity
{
    private const double WindowSigma = 1.5;
    private const int Radius = 5;
    private const int RowsPerBand = 64;

    // The paper's constants, which keep the two quotients stable in dark and in flat places.
    private const double C1 = 0.01 * Page.White * 0.01 * Page.White;
    private const double C2 = 0.03 * Page.White * 0.03 * Page.White;

    // Each pixel has the moments of x and y side by side, in this order.
    private const int X = 0, Y = 1, XX = 2, YY = 3, XY = 4, Moments = 5;

    private readonly Page _first;
    private readonly Page _second;
    private readonly int _color;
    private readonly double[] _taps;

    private StructuralSimilarity(Page first, Page second, int color)
    {
        _first = first;
        _second = second;
        _color = color;

        // A page smaller than the window gets the largest that fits.
        int fitting = (Math.Min(first.Width, first.Height) - 1) / 2;
        _taps = Gaussian.Taps(WindowSigma, Math.Min(Radius, fitting));
    }

    private int WindowsAcross => _first.Width - _taps.Length + 1;

    public static double[] OfEachColor(Page first, Page second, Workers workers)
    {
        var means = new double[Math.Max(first.Colors.Length, second.Colors.Length)];
        for (int color = 0; color < means.Length; color++)
            means[color] = new StructuralSimilarity(first, second, color).Mean(workers);
        return means;
    }

    [MethodImpl(Jit.Hot)]
    private static double SumOfWindows(ReadOnlySpan<double> windows)
    {
        double sum = 0;
        for (int at = 0; at < windows.Length; at += Moments)
        {
            ReadOnlySpan<double> mean = windows.Slice(at, Moments);
            double product = mean[X] * mean[Y];
            double squares = (mean[X] * mean[X]) + (mean[Y] * mean[Y]);
            double covariance = mean[XY] - product;
            double variances = mean[XX] + mean[YY] - squares;
            double luminance = ((2 * product) + C1) / (squares + C1);
            double structure = ((2 * covariance) + C2) / (variances + C2);
            sum += luminance * structure;
        }

        return sum;
    }

    [MethodImpl(Jit.Inline)]
    private static void Accumulate(Span<double> sums, ReadOnlySpan<double> values, double weight)
    {
        for (int index = 0; index < sums.Length; index++)
            sums[index] += weight * values[index];
    }

    private double Mean(Workers workers)
    {
        var rowSums = new double[_first.Height - _taps.Length + 1];
        workers.ForRanges(rowSums.Length, RowsPerBand, (first, end) => SumRows(rowSums, first, end));
        return rowSums.Sum() / rowSums.Length / WindowsAcross;
    }

    [MethodImpl(Jit.Hot)]
    private void SumRows(double[] rowSums, int first, int end)
    {
        var moments = new double[_first.Width * Moments];
        var windows = new double[WindowsAcross * Moments];

        // The last rows, blurred along their length.
        double[][] ring = Array.ConvertAll(_taps, _ => new double[windows.Length]);
        for (int row = first; row < end + _taps.Length - 1; row++)
        {
            ReadMoments(row, moments);
            Span<double> blurred = ring[row % ring.Length];
            blurred.Clear();
            for (int tap = 0; tap < _taps.Length; tap++)
                Accumulate(blurred, moments.AsSpan(tap * Moments), _taps[tap]);

            int top = row - _taps.Length + 1;
            if (top < first)
                continue;
            windows.AsSpan().Clear();
            for (int tap = 0; tap < _taps.Length; tap++)
                Accumulate(windows, ring[(top + tap) % ring.Length], _taps[tap]);
            rowSums[top] = SumOfWindows(windows);
        }
    }

    [MethodImpl(Jit.Hot)]
    private void ReadMoments(int row, double[] moments)
    {
        for (int column = 0; column < _first.Width; column++)
        {
            int pixel = (row * _first.Width) + column;
            double x = _first.Value(_color, pixel);
            double y = _second.Value(_color, pixel);
            if (!double.IsFinite(x + y))
                x = y = 0;
            Span<double> own = moments.AsSpan(column * Moments, Moments);
            own[X] = x;
            own[Y] = y;
            own[XX] = x * x;
            own[YY] = y * y;
            own[XY] = x * y;
        }
    }
}
