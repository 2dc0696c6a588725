using System.Runtime.CompilerServices;
using static TvDenoise.Imaging.Statistics;

namespace TvDenoise.Imaging;

/// <summary>Finds the Gaussian blur with the least error, by Stein's estimate on some squares.</summary>
internal sealed class BlurChoice
{
    private const int Side = 32;
    private const int MostSquaresAcross = 16;
    private const double Narrowest = 0.4;
    private const int Widths = 17;

    private static readonly Dct Transform = new(Side);

    private readonly double[] _powers = new double[Side * Side];
    private readonly double[] _noise = new double[Side * Side];

    public BlurChoice(FloatPlane noisy, VarianceGrid variances, NoiseSpectrum spectrum)
    {
        int across = Math.Clamp(noisy.Width / Side, 1, MostSquaresAcross);
        int down = Math.Clamp(noisy.Height / Side, 1, MostSquaresAcross);
        double variance = 0;
        for (int square = 0; square < across * down; square++)
        {
            int left = (int)((long)noisy.Width * (square % across) / across);
            int top = (int)((long)noisy.Height * (square / across) / down);
            AddPowers(noisy, left, top);
            variance += variances.MeanIn(left, top, Side);
        }

        for (int index = 0; index < _noise.Length; index++)
            _noise[index] = variance * spectrum.At(index, Side);
        static double WidthAt(int step) =>
            Narrowest * Math.Pow(GaussianFilter.Widest / Narrowest, step / (Widths - 1.0));
        Width = Enumerable.Range(0, Widths).Select(WidthAt).OrderBy(Error).First();
    }

    /// <summary>Its standard deviation, in pixels.</summary>
    public double Width { get; }

    [MethodImpl(Jit.Hot)]
    private void AddPowers(FloatPlane noisy, int left, int top)
    {
        Span<float> square = stackalloc float[Side * Side];
        for (int y = 0; y < Side; y++)
            noisy.CopyMirrored(left, top + y, square.Slice(y * Side, Side));
        Transform.Forward(square);
        for (int index = 0; index < square.Length; index++)
            _powers[index] += (double)square[index] * square[index];
    }

    [MethodImpl(Jit.Hot)]
    private double Error(double width)
    {
        double[] response = GaussianFilter.Response(width, Side);
        double error = 0;
        for (int index = 1; index < _powers.Length; index++)
        {
            double gain = response[index % Side] * response[index / Side];
            error += (Square(1 - gain) * _powers[index]) + (((2 * gain) - 1) * _noise[index]);
        }

        return error;
    }
}
