using System.Numerics;
using System.Runtime.CompilerServices;

namespace TvDenoise.Codecs.Jpeg;

/// <summary>
/// Transforms and quantises a block in each lane of a vector, so that nothing needs
/// transposing.
/// </summary>
/// <remarks>
/// The transform is the scaled one of Arai, Agui and Nakajima. Quantising takes its
/// scales out again.
/// </remarks>
internal sealed unsafe class ForwardDct
{
    private const int Side = JpegFrame.BlockSide;
    private const int HalfBlock = JpegFrame.BlockLength / 2;

    // CosN is the cosine of N sixteenths of pi.
    private const float Cos2 = 0.92387953f;
    private const float Cos4 = 0.70710678f;
    private const float Cos6 = 0.38268343f;

    /// <summary>
    /// Floats this large are whole, so adding it rounds, and leaves the number in the
    /// low bits.
    /// </summary>
    private const float Rounder = 3 << 22;

    private readonly float[] _factors = new float[JpegFrame.BlockLength];
    private readonly int[] _coefficients = new int[JpegFrame.BlockLength * Lanes];

    /// <summary>A vector for each half of the block, with a bit for each place.</summary>
    private readonly uint[] _nonzero = new uint[2 * Lanes];

    public ForwardDct(QuantizationTable table)
    {
        for (int place = 0; place < _factors.Length; place++)
        {
            int row = Math.DivRem(QuantizationTable.Zigzag[place], Side, out int column);
            _factors[place] = (float)(1 / (ScaleOf(row) * ScaleOf(column) * table.Steps[place]));
        }
    }

    /// <summary>The input: a vector for each sample of the block, row by row.</summary>
    public float[] Samples { get; } = new float[JpegFrame.BlockLength * Lanes];

    private static int Lanes
    {
        [MethodImpl(Jit.Inline)]
        get => Vector<float>.Count;
    }

    /// <param name="place">In zigzag order.</param>
    [MethodImpl(Jit.Inline)]
    public int Coefficient(int place, int lane) => _coefficients[(place * Lanes) + lane];

    /// <summary>A bit for each place after the first whose coefficient is not zero.</summary>
    [MethodImpl(Jit.Inline)]
    public ulong NonzeroAc(int lane) => (_nonzero[lane] | ((ulong)_nonzero[Lanes + lane] << HalfBlock)) & ~1UL;

    [MethodImpl(Jit.Hot)]
    public void Transform()
    {
        fixed (float* samples = Samples)
        {
            for (int row = 0; row < Side; row++)
                TransformLine(samples + (row * Side * Lanes), Lanes);
            for (int column = 0; column < Side; column++)
                TransformLine(samples + (column * Lanes), Side * Lanes);
            Quantize(samples, half: 0);
            Quantize(samples, half: 1);
        }
    }

    /// <summary>
    /// How much larger one pass leaves a frequency than the orthonormal transform does.
    /// </summary>
    private static double ScaleOf(int frequency) =>
        frequency == 0 ? Math.Sqrt(Side) : 4 * Math.Cos(frequency * Math.PI / 16);

    [MethodImpl(Jit.Inline)]
    private static Vector<float> Read(float* source) => Unsafe.ReadUnaligned<Vector<float>>(source);

    [MethodImpl(Jit.Inline)]
    private static void Butterfly(
        float* first, float* second, out Vector<float> sum, out Vector<float> difference)
    {
        sum = Read(first) + Read(second);
        difference = Read(first) - Read(second);
    }

    [MethodImpl(Jit.Inline)]
    private static void WritePair(
        float* sum, float* difference, Vector<float> first, Vector<float> second)
    {
        Unsafe.WriteUnaligned(sum, first + second);
        Unsafe.WriteUnaligned(difference, first - second);
    }

    /// <summary>Eight samples, <paramref name="step"/> apart, in place.</summary>
    [MethodImpl(Jit.Hot)]
    private static void TransformLine(float* line, nint step)
    {
        Butterfly(line + (0 * step), line + (7 * step), out var sum0, out var difference0);
        Butterfly(line + (1 * step), line + (6 * step), out var sum1, out var difference1);
        Butterfly(line + (2 * step), line + (5 * step), out var sum2, out var difference2);
        Butterfly(line + (3 * step), line + (4 * step), out var sum3, out var difference3);

        // The sums give the even frequencies.
        Vector<float> outer = sum0 - sum3;
        Vector<float> inner = (outer + sum1 - sum2) * new Vector<float>(Cos4);
        WritePair(line + (0 * step), line + (4 * step), sum0 + sum3, sum1 + sum2);
        WritePair(line + (2 * step), line + (6 * step), outer, inner);

        // The differences give the odd ones, by a rotation of the two pairs at the ends.
        Vector<float> first = difference0 + difference1;
        Vector<float> middle = (difference1 + difference2) * new Vector<float>(Cos4);
        Vector<float> last = difference2 + difference3;
        Vector<float> turnedFirst = (first * new Vector<float>(Cos2)) + (last * new Vector<float>(Cos6));
        Vector<float> turnedLast = (last * new Vector<float>(Cos2)) - (first * new Vector<float>(Cos6));
        WritePair(line + (1 * step), line + (7 * step), difference0 + middle, turnedFirst);
        WritePair(line + (5 * step), line + (3 * step), difference0 - middle, turnedLast);
    }

    [MethodImpl(Jit.Hot)]
    private void Quantize(float* frequencies, int half)
    {
        int[] zigzag = QuantizationTable.Zigzag;
        float[] factors = _factors;
        var rounder = new Vector<float>(Rounder);
        Vector<int> nonzero = Vector<int>.Zero;
        Vector<int> bit = Vector<int>.One;
        fixed (int* coefficients = _coefficients)
        {
            for (int place = half * HalfBlock; place < (half + 1) * HalfBlock; place++)
            {
                Vector<float> scaled = Read(frequencies + (zigzag[place] * Lanes));
                Vector<float> steps = scaled * new Vector<float>(factors[place]);
                Vector<int> rounded = Vector.AsVectorInt32(steps + rounder) - Vector.AsVectorInt32(rounder);
                Unsafe.WriteUnaligned(coefficients + (place * Lanes), rounded);
                nonzero |= Vector.AndNot(bit, Vector.Equals(rounded, Vector<int>.Zero));
                bit += bit;
            }
        }

        Vector.AsVectorUInt32(nonzero).CopyTo(_nonzero, half * Lanes);
    }
}
