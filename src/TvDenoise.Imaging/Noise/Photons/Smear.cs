using static TvDenoise.Imaging.NoiseSpectrum;

namespace TvDenoise.Imaging;

/// <summary>The correlation of noise between neighbours, where a scanning detector is slower than its pixels.</summary>
/// <param name="Across">Within a row.</param>
/// <param name="Down">Within a column, for a frame that has been turned.</param>
internal readonly record struct Smear(double Across, double Down)
{
    /// <summary>At a half, the finest waves would have no noise at all.</summary>
    private const double Most = 0.4;

    // Waves that are fine one way and coarse the other hold little of the picture.
    private static readonly int[] FineWaves = [12, 13, 14, 15];
    private static readonly int[] CoarseWaves = [2, 3, 4, 5, 6];

    /// <summary>From what one direction has more than the other.</summary>
    public static Smear Of(MeanPowers powers)
    {
        double Sum(Func<int, int, double> power) =>
            FineWaves.Sum(fine => CoarseWaves.Sum(coarse => power(coarse, fine)));
        double slowAcross = Sum((coarse, fine) => powers[coarse, fine]);
        double slowDown = Sum((coarse, fine) => powers[fine, coarse]);
        double ratio = Math.Max(slowAcross, slowDown) / Math.Min(slowAcross, slowDown);
        double correlation = (ratio - 1) / (CoarseWaves.Average(Slope) - (ratio * FineWaves.Average(Slope)));
        correlation = Math.Min(correlation, Most);
        return slowAcross > slowDown ? new Smear(correlation, 0) : new Smear(0, correlation);

        static double Slope(int frequency) => SlopeAt(frequency, Side);
    }

    /// <summary>The factor on the power of a coefficient of a square.</summary>
    public double At(int coefficient, int side) => this == default
        ? 1
        : 1 + (Across * SlopeAt(coefficient % side, side)) + (Down * SlopeAt(coefficient / side, side));

    private static double SlopeAt(int frequency, int side) => 2 * Math.Cos(Math.PI * frequency / side);
}
