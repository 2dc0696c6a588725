using System.Runtime.CompilerServices;
using static TvDenoise.Imaging.NoiseSpectrum;

namespace TvDenoise.Imaging;

/// <summary>What one block of 16 x 16 pixels holds along one colour axis, where white is 255.</summary>
internal sealed class BlockSpectrum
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
    public BlockSpectrum(Patch block, Site site, ColorAxis axis)
    {
        Site = site;
        _block = block;
        Span<float> values = stackalloc float[Area];
        CopyValues(axis, values);
        bool pixelsAreGaussian = ShapeOfValues(values) >= LeastKurtosis
            && KurtosisOfSteps(values) is >= LeastKurtosis and <= MostKurtosisOfSteps;
        Transform.Forward(values);
        var powers = new double[Bands];
        for (int coefficient = 0; coefficient < Area; coefficient++)
        {
            if (BandOf[coefficient] is var band and not NoBand)
                powers[band] += values[coefficient] * values[coefficient];
        }

        for (int band = 0; band < Bands; band++)
            powers[band] /= BandSizes[band];
        foreach (int coefficient in Corner)
            CornerPower += values[coefficient] * values[coefficient] / Corner.Length;
        Spectrum = new NoiseSpectrum(powers);
        Variance = Mean(Finest, Coarsest);
        IsFlat = Variance <= FlatVariance * Statistics.Square(block.Step(ColorAxis.Grey[0]));
        bool hasPeaks = KurtosisOfWaves(values) > MostKurtosisOfWaves;
        IsBlue = !hasPeaks && Mean(Middle, Coarse) < LeastMiddleToFinest * this[Finest];
        HasRandomWaves = !hasPeaks && !IsBlue;
        LooksRandom = pixelsAreGaussian && HasRandomWaves;
        (double blackShare, SaturatedShare) = block.ClippedShares();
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
    public void CopyValues(ColorAxis axis, Span<float> values)
    {
        Span<int> levels = stackalloc int[Area];
        _block.CopyLevels(axis, levels);
        float step = (float)_block.Step(axis);
        for (int pixel = 0; pixel < Area; pixel++)
            values[pixel] = (levels[pixel] - levels[0]) * step;
    }

    /// <summary>From 0 for slopes in all directions alike to 1 for parallel lines.</summary>
    [MethodImpl(Jit.Hot)]
    public double Alignment(ColorAxis axis)
    {
        Span<float> values = stackalloc float[Area];
        CopyValues(axis, values);
        double upright = 0;
        double slanted = 0;
        double total = 0;
        for (int y = 1; y < Side; y++)
        {
            for (int pixel = (y * Side) + 1; pixel < (y + 1) * Side; pixel++)
            {
                float falling = values[pixel] - values[pixel - Side - 1];
                float rising = values[pixel - Side] - values[pixel - 1];
                upright += 2 * falling * rising;
                slanted += (falling * falling) - (rising * rising);
                total += (falling * falling) + (rising * rising);
            }
        }

        return total > 0 ? Math.Sqrt((upright * upright) + (slanted * slanted)) / total : 0;
    }

    /// <summary>The mean square over a run of bands.</summary>
    public double Mean(int finest, int coarsest) => Spectrum.Mean(finest, coarsest);

    /// <summary>
    /// Kurtosis less squared skewness, about the block's slope: 1 for any two tones, and near 3 for
    /// noise, even clipped.
    /// </summary>
    [MethodImpl(Jit.Hot)]
    private static double ShapeOfValues(ReadOnlySpan<float> values)
    {
        const float Center = (Side - 1) / 2f;
        const float SquaredDistances = Area * (Area - 1) / 12f;
        float mean = 0;
        float across = 0;
        float down = 0;
        for (int pixel = 0; pixel < Area; pixel++)
        {
            mean += values[pixel] / Area;
            across += values[pixel] * ((pixel % Side) - Center);
            down += values[pixel] * ((pixel / Side) - Center);
        }

        across /= SquaredDistances;
        down /= SquaredDistances;
        var moments = default(Moments);
        for (int pixel = 0; pixel < Area; pixel++)
        {
            float slope = (across * ((pixel % Side) - Center)) + (down * ((pixel / Side) - Center));
            moments.Add(values[pixel] - mean - slope);
        }

        return moments.Kurtosis - moments.SquaredSkewness;
    }

    [MethodImpl(Jit.Hot)]
    private static double KurtosisOfSteps(ReadOnlySpan<float> values)
    {
        var moments = default(Moments);
        for (int y = 1; y < Side; y++)
        {
            for (int pixel = (y * Side) + 1; pixel < (y + 1) * Side; pixel++)
            {
                moments.Add(values[pixel] - values[pixel - 1]);
                moments.Add(values[pixel] - values[pixel - Side]);
            }
        }

        return moments.Kurtosis;
    }

    /// <summary>
    /// Leaves out the finest band, within which the power of blurred noise falls steeply.
    /// </summary>
    [MethodImpl(Jit.Hot)]
    private double KurtosisOfWaves(ReadOnlySpan<float> coefficients)
    {
        Span<double> scales = stackalloc double[Bands];
        for (int band = 0; band < Bands; band++)
            scales[band] = 1 / Math.Sqrt(Spectrum[band]);
        var moments = default(Moments);
        for (int coefficient = 0; coefficient < Area; coefficient++)
        {
            if (BandOf[coefficient] is var band and >= Fine and <= Coarse)
                moments.Add(coefficients[coefficient] * scales[band]);
        }

        return moments.Kurtosis;
    }

    private struct Moments
    {
        private int _count;
        private double _second;
        private double _third;
        private double _fourth;

        public readonly double SquaredSkewness => _count * _third * _third / (_second * _second * _second);

        /// <summary>NaN when every value was 0, which fails any comparison.</summary>
        public readonly double Kurtosis => _count * _fourth / (_second * _second);

        [MethodImpl(Jit.Inline)]
        public void Add(double value)
        {
            double square = value * value;
            _count++;
            _second += square;
            _third += square * value;
            _fourth += square * square;
        }
    }
}
