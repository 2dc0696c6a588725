using System.Runtime.CompilerServices;

namespace TvDenoise.Imaging;

/// <summary>
/// Equal steps of brightness over a picture's range, each joined to the next until it holds
/// enough blocks.
/// </summary>
internal sealed class BrightnessBins
{
    private readonly List<double> _limits = [];

    public BrightnessBins(IEnumerable<double> brightnesses, int mostBins, int fewestInBin)
    {
        double[] sorted = [.. brightnesses];
        Array.Sort(sorted);
        double width = (sorted[^1] - sorted[0]) / mostBins;
        int first = 0;
        for (int end = fewestInBin; end <= sorted.Length - fewestInBin; end++)
        {
            if (sorted[end] > sorted[first] + width && end - first >= fewestInBin)
            {
                _limits.Add(sorted[end]);
                first = end;
            }
        }
    }

    public int Count => _limits.Count + 1;

    public int Of(Site site) => Of(site.Brightness);

    [MethodImpl(Jit.Hot)]
    public int Of(double brightness)
    {
        int bin = 0;
        while (bin < _limits.Count && _limits[bin] <= brightness)
            bin++;
        return bin;
    }
}
