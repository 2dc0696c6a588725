using System.Numerics;
using System.Runtime.CompilerServices;
using TvDenoise.Solver;
using static TvDenoise.Imaging.NoiseSpectrum;

namespace TvDenoise.Imaging;

/// <summary>What one block of 16 x 16 pixels holds along one colour axis, where white is 255.</summary>
internal sealed unsafe class BlockSpectrum
{
    private const int Area = Side * Side;

    /// <summary>In squared levels: twice what rounding alone gives.</summary>
    private const double FlatVariance = 1.0 / 6;

    // A Gaussian's kurtosis is 3. Dots and two-toned patterns have less, and strokes and edges more.
    private const double LeastKurtosis = 2.1;
    private const double MostKurtosisOfSteps = 5.5;
    private const double MostKurtosisOfWaves = 4.5;

    /// <summary>
    /// Dithering has far less in the middle bands than in the finest, which noise never has.
    /// </summary>
    private const double LeastMiddleToFinest = 0.45;

    /// <summary>
    /// A Gaussian loses this much variance for each share of it that is clipped, and keeps a third
    /// when half is.
    /// </summary>
    private const double LossByClipping = 1.32;
    private const double LeastUnclipped = 1.0 / 3;

    private readonly Patch _block;

    [MethodImpl(Jit.Hot)]
    [SkipLocalsInit]
    public BlockSpectrum(Patch block, Site site, ColorAxis axis)
    {
        Site = site;
        _block = block;
        float* values = stackalloc float[Area];
        CopyValues(axis, new Span<float>(values, Area));
        bool pixelsAreGaussian = BlockShape.OfValues(values) >= LeastKurtosis
            && BlockShape.KurtosisOfSteps(values) is >= LeastKurtosis and <= MostKurtosisOfSteps;
        Transform.Forward(new Span<float>(values, Area));
        var powers = new double[Bands];
        for (int band = 0; band < Bands; band++)
            powers[band] = MeanSquare(values, InBand[band]);
        CornerPower = MeanSquare(values, Corner);
        Spectrum = new NoiseSpectrum(powers);
        Variance = Mean(Finest, Coarsest);
        IsFlat = Variance <= FlatVariance * Statistics.Square(block.Step(ColorAxis.Grey[0]));
        bool hasPeaks = BlockShape.KurtosisOfWaves(values, Spectrum) > MostKurtosisOfWaves;
        IsBlue = !hasPeaks && Mean(Middle, Coarse) < LeastMiddleToFinest * this[Finest];
        HasRandomWaves = !hasPeaks && !IsBlue;
        LooksRandom = pixelsAreGaussian && HasRandomWaves;
        (double blackShare, SaturatedShare) = block.ClippedShares;
        UnclippedShare = Math.Max(LeastUnclipped, 1 - (LossByClipping * (blackShare + SaturatedShare)));
    }

    public static Dct Transform { get; } = new(Side);

    /// <summary>Whether it holds little more than the file's rounding.</summary>
    public bool IsFlat { get; }

    /// <summary>Whether its power rises towards the finest band, as that of dithering does.</summary>
    public bool IsBlue { get; }

    /// <summary>
    /// Whether its spectrum is neither blue nor has the peaks of edges, hatching or a screen.
    /// </summary>
    public bool HasRandomWaves { get; }

    /// <summary>The share of its noise's variance that clipping at black or white has left.</summary>
    public double UnclippedShare { get; }

    /// <summary>The share of its samples that are white.</summary>
    public double SaturatedShare { get; }

    public Site Site { get; }

    /// <summary>The mean square in the corner of the finest band.</summary>
    public double CornerPower { get; }

    public NoiseSpectrum Spectrum { get; }

    /// <summary>
    /// Whether it could be noise of some spectrum: not an edge, print, hatching or a halftone.
    /// </summary>
    public bool LooksRandom { get; }

    /// <summary>The variance of its pixels about their slope.</summary>
    public double Variance { get; }

    public double this[int band] => Spectrum[band];

    /// <summary>Its pixels, less the first, which spares a float's digits.</summary>
    [MethodImpl(Jit.Hot)]
    [SkipLocalsInit]
    public void CopyValues(ColorAxis axis, Span<float> values)
    {
        int* levels = stackalloc int[Area];
        _block.CopyLevels(axis, new Span<int>(levels, Area));
        var step = new Vector<float>((float)_block.Step(axis));
        var first = new Vector<int>(levels[0]);
        fixed (float* target = values)
        {
            for (int pixel = 0; pixel < Area; pixel += Lanes.Count)
                Matrix.Store(target + pixel, Vector.ConvertToSingle(Lanes.Load(levels + pixel) - first) * step);
        }
    }

    /// <inheritdoc cref="BlockShape.Alignment"/>
    public double Alignment(ColorAxis axis)
    {
        float* values = stackalloc float[Area];
        CopyValues(axis, new Span<float>(values, Area));
        return BlockShape.Alignment(values);
    }

    /// <summary>The mean square over a run of bands.</summary>
    public double Mean(int finest, int coarsest) => Spectrum.Mean(finest, coarsest);

    [MethodImpl(Jit.Inline)]
    private static double MeanSquare(float* values, int[] coefficients)
    {
        // Two sums, since one would wait for itself.
        float even = 0;
        float odd = 0;
        foreach (int coefficient in coefficients)
            (even, odd) = (odd, even + (values[coefficient] * values[coefficient]));
        return (even + odd) / coefficients.Length;
    }
}
