using System.Runtime.CompilerServices;
using static TvDenoise.Imaging.Statistics;

namespace TvDenoise.Imaging;

/// <summary>What single samples, each beside the median of its neighbourhood, say of a picture. In levels.</summary>
internal sealed class ToneSample
{
    private const int Count = 4096;

    /// <summary>A third of the samples of Gaussian noise are this many sigmas or less from their median.</summary>
    private const double SigmasOfAThird = 0.31;

    [MethodImpl(Jit.Hot)]
    public ToneSample(IReadOnlyList<QuantizedPage> pages)
    {
        var random = new SplitMix(0);
        var levels = new HashSet<int>();
        var medians = new double[Count];
        var distances = new double[Count];
        for (int index = 0; index < Count; index++)
        {
            QuantizedPage page = pages[index * pages.Count / Count];
            int width = page.Page.Width;
            int x = 1 + (int)(random.Next() * (width - 2));
            int y = 1 + (int)(random.Next() * (page.Page.Height - 2));
            var sample = new Surroundings(page.Colors[index % page.Colors.Length], (y * width) + x, width);
            if (levels.Count <= 2)
                levels.Add(sample.Level);
            medians[index] = sample.Median();
            distances[index] = Math.Abs(sample.Level - medians[index]);
        }

        HasTwoTones = levels.Count <= 2;
        Contrast = Quantile(medians, 0.99) - Quantile(medians, 0.01);
        Sigma = Quantile(distances, 1.0 / 3) / SigmasOfAThird;
    }

    public bool HasTwoTones { get; }

    /// <summary>The range of the picture without its impulses.</summary>
    public double Contrast { get; }

    /// <summary>A rough measure of the grain, which holds among many impulses.</summary>
    public double Sigma { get; }
}
