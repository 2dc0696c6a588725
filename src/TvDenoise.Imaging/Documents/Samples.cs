namespace TvDenoise.Imaging.Documents;

internal static class Samples
{
    private const int Enough = 10_000;

    /// <summary>An even sample, large enough for a median.</summary>
    public static T[] Thinned<T>(this IReadOnlyList<T> items)
    {
        var sample = new T[Math.Min(items.Count, Enough)];
        for (int index = 0; index < sample.Length; index++)
            sample[index] = items[(int)((long)index * items.Count / sample.Length)];
        return sample;
    }
}
