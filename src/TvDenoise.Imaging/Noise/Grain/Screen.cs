using static TvDenoise.Imaging.NoiseSpectrum;

namespace TvDenoise.Imaging;

/// <summary>
/// Finds a printer's screen or a weave. Screens of several inks can look random in any one block,
/// but their peaks stand at the same frequencies in all.
/// </summary>
internal static class Screen
{
    /// <summary>With fewer blocks, chance makes peaks of its own.</summary>
    private const int FewestBlocks = 32;

    /// <summary>A peak has this many times the power of the coefficients around it.</summary>
    private const double LeastPeak = 2.5;

    /// <summary>The distance to those coefficients, since a wave spreads over the nearest ones.</summary>
    private const int Around = 3;

    /// <summary>Peaks on one axis of the spectrum alone are bands of rows or of columns, and no screen.</summary>
    /// <param name="coarsest">The last band that is searched.</param>
    public static bool ShowsIn(MeanPowers powers, int coarsest)
    {
        if (powers.Count < FewestBlocks)
            return false;
        (int Across, int Down)[] peaks =
        [
            .. from index in Enumerable.Range(0, Side * Side)
               where BandOf[index] >= Finest && BandOf[index] <= coarsest
               where IsPeak(powers, index % Side, index / Side)
               select (index % Side, index / Side),
        ];
        return peaks.Any(peak => peak.Across > 0) && peaks.Any(peak => peak.Down > 0);
    }

    /// <summary>Against the highest power to its left, right, top and bottom, so that a slope is no peak.</summary>
    private static bool IsPeak(MeanPowers powers, int across, int down)
    {
        double beside = Math.Max(powers[across - Around, down], powers[across + Around, down]);
        double aboveOrBelow = Math.Max(powers[across, down - Around], powers[across, down + Around]);
        return powers[across, down] > LeastPeak * Math.Max(beside, aboveOrBelow);
    }
}
