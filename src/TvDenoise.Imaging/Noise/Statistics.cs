using System.Runtime.CompilerServices;

namespace TvDenoise.Imaging;

/// <summary>Robust summaries of a sample. Each is 0 for an empty one.</summary>
internal static class Statistics
{
    public static double Median(IEnumerable<double> values) => Quantile(values, 0.5);

    /// <summary>By Hoare's selection.</summary>
    [MethodImpl(Jit.Hot)]
    public static double Quantile(IEnumerable<double> values, double share)
    {
        double[] items = [.. values];
        int rank = (int)Math.Round(share * (items.Length - 1));
        for (int first = 0, last = items.Length - 1; first < last;)
        {
            double pivot = items[rank];
            int left = first;
            int right = last;
            while (left <= right)
            {
                while (items[left] < pivot)
                    left++;
                while (items[right] > pivot)
                    right--;
                if (left > right)
                    break;
                (items[left], items[right]) = (items[right], items[left]);
                left++;
                right--;
            }

            first = right < rank ? left : first;
            last = rank < left ? right : last;
        }

        return items.Length == 0 ? 0 : items[rank];
    }

    /// <summary>By selection, since a noise map needs thousands of them.</summary>
    /// <remarks>Both spans are overwritten.</remarks>
    [MethodImpl(Jit.Hot)]
    public static double WeightedMedian(Span<double> values, Span<double> weights)
    {
        double wanted = 0;
        foreach (double weight in weights)
            wanted += weight / 2;

        double pivot = 0;
        for (int count = values.Length; count > 0;)
        {
            pivot = values[count / 2];
            double below = 0;
            double equal = 0;
            for (int index = 0; index < count; index++)
            {
                below += values[index] < pivot ? weights[index] : 0;
                equal += values[index] == pivot ? weights[index] : 0;
            }

            bool isBelow = wanted <= below;
            if (!isBelow && wanted <= below + equal)
                break;
            wanted -= isBelow ? 0 : below + equal;
            count = KeepSide(values, weights, count, pivot, isBelow);
        }

        return pivot;
    }

    public static double Square(double value) => value * value;

    /// <returns>How many values lie on that side of the pivot. They are moved to the front.</returns>
    [MethodImpl(Jit.Inline)]
    private static int KeepSide(Span<double> values, Span<double> weights, int count, double pivot, bool below)
    {
        int kept = 0;
        for (int index = 0; index < count; index++)
        {
            double value = values[index];
            values[kept] = value;
            weights[kept] = weights[index];
            bool isKept = below ? value < pivot : value > pivot;
            kept += isKept ? 1 : 0;
        }

        return kept;
    }
}
