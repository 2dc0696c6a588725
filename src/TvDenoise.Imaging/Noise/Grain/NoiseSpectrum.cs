using System.Runtime.CompilerServices;

namespace TvDenoise.Imaging;

/// <summary>
/// The mean square of the cosine coefficients in five bands, from the finest to the coarsest.
/// </summary>
/// <remarks>White noise has its variance in every band. A frequency counts half waves in a block.</remarks>
internal sealed class NoiseSpectrum(double[] powers, Smear smear = default)
{
    public const int Side = 16;
    public const int Bands = 5;

    /// <summary>The bands, by the length of their waves: about 2, 3, 5, 8 and 15 pixels.</summary>
    public const int Finest = 0, Fine = 1, Middle = 2, Coarse = 3, Coarsest = 4;

    /// <summary>For the mean and the slopes of a block, which say nothing about noise.</summary>
    public const int NoBand = -1;

    private static readonly double[] LowestFrequencies = [12, 8, 5, 3, 1.2];
    private static readonly double[] MiddleFrequencies = [15, 10, 6.5, 4, 2.2];

    public static NoiseSpectrum White { get; } = Of(_ => 1);

    /// <summary>The band of each coefficient of a block.</summary>
    public static int[] BandOf { get; } = [.. Enumerable.Range(0, Side * Side).Select(FindBand)];

    /// <summary>The coefficients that are fine in both directions, where a picture has least.</summary>
    public static int[] Corner { get; } =
        [.. Enumerable.Range(0, Side * Side).Where(coefficient => Frequency(coefficient, Side) >= Side)];

    /// <summary>The coefficients of a block, by band.</summary>
    public static int[][] InBand { get; } = [.. Enumerable.Range(0, Bands).Select(CoefficientsOf)];

    public double this[int band] => powers[band];

    /// <summary>The variance of one pixel.</summary>
    public double Variance => Mean(Finest, Coarsest);

    public static NoiseSpectrum Of(Func<int, double> power) =>
        new([.. Enumerable.Range(0, Bands).Select(power)]);

    /// <summary>The mean square over a run of bands.</summary>
    [MethodImpl(Jit.Hot)]
    public double Mean(int finest, int coarsest)
    {
        double sum = 0;
        int count = 0;
        for (int band = finest; band <= coarsest; band++)
        {
            sum += powers[band] * InBand[band].Length;
            count += InBand[band].Length;
        }

        return sum / count;
    }

    /// <summary>The power of a coefficient of a square of any side.</summary>
    public double At(int coefficient, int side) => At(Frequency(coefficient, side)) * smear.At(coefficient, side);

    /// <summary>The factor that the smear puts on the mean of a band.</summary>
    public double SmearIn(int band) => InBand[band].Average(index => smear.At(index, Side));

    public NoiseSpectrum Smeared(Smear by) => new(powers, by);

    public NoiseSpectrum Times(double factor) => new(Array.ConvertAll(powers, power => factor * power), smear);

    private static double Frequency(int coefficient, int side)
    {
        int across = coefficient % side;
        int down = coefficient / side;
        return Math.Sqrt((across * across) + (down * down)) * Side / side;
    }

    /// <summary>Between the bands, and level beyond them.</summary>
    private double At(double frequency)
    {
        int coarser = Finest;
        while (coarser < Bands && MiddleFrequencies[coarser] > frequency)
            coarser++;
        if (coarser is Finest or Bands)
            return powers[coarser == Finest ? Finest : Coarsest];
        int finer = coarser - 1;
        double share = (frequency - MiddleFrequencies[coarser])
            / (MiddleFrequencies[finer] - MiddleFrequencies[coarser]);
        double amplitude = (share * Math.Sqrt(powers[finer])) + ((1 - share) * Math.Sqrt(powers[coarser]));
        return amplitude * amplitude;
    }

    private static int[] CoefficientsOf(int band) =>
        [.. Enumerable.Range(0, Side * Side).Where(coefficient => BandOf[coefficient] == band)];

    private static int FindBand(int coefficient) =>
        Array.FindIndex(LowestFrequencies, lowest => Frequency(coefficient, Side) >= lowest);
}
