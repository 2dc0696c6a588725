using System.Runtime.CompilerServices;
using TvDenoise.Solver;

namespace TvDenoise.Imaging;

/// <summary>What a sample of pixels, each set against the median of its eight neighbours, says about impulse noise.</summary>
/// <param name="Share">The share of samples far from that median.</param>
/// <param name="LoneShare">The share that are also unlike every neighbour, as no part of a line or an edge is.</param>
/// <param name="Sigma">The noise in the other samples, where white is 255.</param>
/// <param name="Mean">The mean sample, where white is 255.</param>
internal sealed record Outliers(double Share, double LoneShare, double Sigma, double Mean, bool IsBilevel)
{
    private const int MostSamples = 16384;

    /// <summary>An outlier is this many sigmas, and this share of the brightest sample, from its neighbours.</summary>
    private const double FarSigmas = 5, FarShare = 0.2;

    /// <summary>Gaussian noise puts the median distance from the neighbours' median at this many sigmas.</summary>
    private const double MedianDistance = 0.73;

    public bool IsImpulseNoise => LoneShare > 0.002;

    [MethodImpl(Jit.Hot)]
    public static Outliers Of(IReadOnlyList<QuantizedPage> pages)
    {
        // A bilevel page among others must not speak for them.
        QuantizedPage[] sheets = [.. pages.Where(sheet => !HasTwoValues(sheet))];
        bool bilevel = sheets.Length == 0;
        sheets = Array.FindAll(bilevel ? [.. pages] : sheets, sheet => sheet.Page.Width >= 3 && sheet.Page.Height >= 3);
        int count = (int)Math.Min(MostSamples, sheets.Sum(sheet => 4L * sheet.Page.PixelCount));
        if (count == 0)
            return new(0, 0, 0, 0, bilevel);

        double[] distances = new double[count], nearest = new double[count];
        List<double> all = [], between = [];
        double brightest = 0, sum = 0;
        var random = new SplitMix(0);
        for (int index = 0; index < count; index++)
        {
            QuantizedPage sheet = sheets[(long)index * sheets.Length / count];
            int x = 1 + (int)(random.Next() * (sheet.Page.Width - 2)), y = 1 + (int)(random.Next() * (sheet.Page.Height - 2));
            ushort[] levels = sheet.Colors[index % sheet.Colors.Length];
            double step = Plane.White / sheet.Page.Type.MaxLevel, value = levels[(y * sheet.Page.Width) + x] * step;
            var (distance, closest) = Compare(levels, (y * sheet.Page.Width) + x, sheet.Page.Width);
            (distances[index], nearest[index], brightest, sum) = (distance * step, closest * step, Math.Max(brightest, value), sum + value);
            if (index % 7 == 0)
                all.Add(distances[index]);
            if (index % 7 == 0 && value is > 0 and < Plane.White - 1e-6)
                between.Add(distances[index]);
        }

        // Where salt and pepper are half of the picture, only the samples between black and white show the rest of the noise.
        double sigma = Math.Min(Median(all), Median(between.Count > all.Count / 10 ? between : all)) / MedianDistance, far = Math.Max(FarSigmas * sigma, FarShare * brightest);
        int outliers = 0, lone = 0;
        for (int index = 0; index < count; index++)
        {
            outliers += distances[index] > far ? 1 : 0;
            lone += distances[index] > far && nearest[index] > distances[index] / 2 ? 1 : 0;
        }

        return new((double)outliers / count, (double)lone / count, sigma, sum / count, bilevel);
    }

    private static double Median(List<double> values)
    {
        values.Sort();
        return values[values.Count / 2];
    }

    /// <summary>The distance from the neighbours' median, and from the neighbour most alike.</summary>
    [MethodImpl(Jit.Hot)]
    private static (double Median, int Closest) Compare(ushort[] levels, int pixel, int width)
    {
        Span<int> sorted = stackalloc int[8];
        int count = 0, closest = int.MaxValue;
        for (int place = 0; place < 9; place++)
        {
            if (place == 4)
                continue;
            int difference = levels[pixel + (((place / 3) - 1) * width) + (place % 3) - 1] - levels[pixel];
            closest = Math.Min(closest, Math.Abs(difference));
            for (int at = 0; at < count; at++)
            {
                int excess = sorted[at] - difference;
                excess &= ~(excess >> 31);
                (sorted[at], difference) = (sorted[at] - excess, difference + excess);
            }

            sorted[count++] = difference;
        }

        return (Math.Abs(sorted[3] + sorted[4]) / 2.0, closest);
    }

    [MethodImpl(Jit.Hot)]
    private static bool HasTwoValues(QuantizedPage sheet)
    {
        bool varies = sheet.Page.Type.MaxLevel == 1;
        foreach (ushort[] levels in sheet.Colors)
        {
            int first = levels[0], second = first;
            foreach (int level in levels)
            {
                if (level != first && level != second && second != first)
                    return false;
                second = level == first ? second : level;
            }

            varies |= second != first;
        }

        return varies;
    }
}
