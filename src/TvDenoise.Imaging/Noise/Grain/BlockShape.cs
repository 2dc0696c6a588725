using System.Numerics;
using System.Runtime.CompilerServices;
using static TvDenoise.Imaging.Matrix;
using static TvDenoise.Imaging.NoiseSpectrum;

namespace TvDenoise.Imaging;

/// <summary>How the values of a block are distributed, which tells a random field from edges and patterns.</summary>
internal static unsafe class BlockShape
{
    private const int Area = Side * Side;
    private const float Center = (Side - 1) / 2f;

    // For each pixel: how far it lies from the middle, and 1 if it has neighbours to its left and above.
    private static readonly float[] Across = Table(pixel => (pixel % Side) - Center);
    private static readonly float[] Down = Table(pixel => (pixel / Side) - Center);
    private static readonly float[] IsInner = Table(pixel => pixel % Side > 0 && pixel >= Side ? 1 : 0);

    /// <summary>Leaves out the finest band, within which the power of blurred noise falls steeply.</summary>
    private static readonly int[] Waves =
        [.. Enumerable.Range(0, Area).Where(coefficient => BandOf[coefficient] is >= Fine and <= Coarse)];

    /// <summary>
    /// Kurtosis less squared skewness, about the block's slope: 1 for any two tones, and near 3 for
    /// noise, even clipped.
    /// </summary>
    [MethodImpl(Jit.Hot)]
    public static double OfValues(float* values)
    {
        const float SquaredDistances = Area * (Area - 1) / 12f;
        fixed (float* across = Across, down = Down)
        {
            Vector<float> sum = default, rightwards = default, downwards = default;
            for (int pixel = 0; pixel < Area; pixel += Vector<float>.Count)
            {
                sum += Load(values + pixel);
                rightwards += Load(values + pixel) * Load(across + pixel);
                downwards += Load(values + pixel) * Load(down + pixel);
            }

            var mean = new Vector<float>(Total(sum) / Area);
            var slopeAcross = new Vector<float>(Total(rightwards) / SquaredDistances);
            var slopeDown = new Vector<float>(Total(downwards) / SquaredDistances);
            var moments = default(Moments);
            for (int pixel = 0; pixel < Area; pixel += Vector<float>.Count)
            {
                Vector<float> slope = (slopeAcross * Load(across + pixel)) + (slopeDown * Load(down + pixel));
                moments.Add(Load(values + pixel) - mean - slope);
            }

            return moments.Kurtosis(Area) - moments.SquaredSkewness(Area);
        }
    }

    [MethodImpl(Jit.Hot)]
    public static double KurtosisOfSteps(float* values)
    {
        var moments = default(Moments);
        fixed (float* isInner = IsInner)
        {
            for (int pixel = Side; pixel < Area; pixel += Vector<float>.Count)
            {
                moments.Add(Load(isInner + pixel) * (Load(values + pixel) - Load(values + pixel - 1)));
                moments.Add(Load(isInner + pixel) * (Load(values + pixel) - Load(values + pixel - Side)));
            }
        }

        return moments.Kurtosis(2 * (Side - 1) * (Side - 1));
    }

    /// <summary>Each in proportion to its band.</summary>
    [MethodImpl(Jit.Hot)]
    public static double KurtosisOfWaves(float* coefficients, NoiseSpectrum spectrum)
    {
        double* scales = stackalloc double[Bands];
        for (int band = 0; band < Bands; band++)
            scales[band] = 1 / spectrum[band];
        double second = 0;
        double fourth = 0;
        foreach (int wave in Waves)
        {
            double square = coefficients[wave] * coefficients[wave] * scales[BandOf[wave]];
            second += square;
            fourth += square * square;
        }

        return Waves.Length * fourth / (second * second);
    }

    /// <summary>From 0 for slopes in all directions alike to 1 for parallel lines.</summary>
    [MethodImpl(Jit.Hot)]
    public static double Alignment(float* values)
    {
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

    private static float[] Table(Func<int, float> valueOf) => [.. Enumerable.Range(0, Area).Select(valueOf)];

    [MethodImpl(Jit.Inline)]
    private static float Total(Vector<float> lanes) => Vector.Dot(lanes, Vector<float>.One);

    private struct Moments
    {
        private Vector<float> _second;
        private Vector<float> _third;
        private Vector<float> _fourth;

        [MethodImpl(Jit.Inline)]
        public readonly double SquaredSkewness(int count) =>
            count * Statistics.Square(Total(_third)) / (Statistics.Square(Total(_second)) * Total(_second));

        /// <summary>NaN when every value was 0, which fails any comparison.</summary>
        [MethodImpl(Jit.Inline)]
        public readonly double Kurtosis(int count) => count * Total(_fourth) / Statistics.Square(Total(_second));

        [MethodImpl(Jit.Inline)]
        public void Add(Vector<float> values)
        {
            Vector<float> squares = values * values;
            _second += squares;
            _third += squares * values;
            _fourth += squares * squares;
        }
    }
}
