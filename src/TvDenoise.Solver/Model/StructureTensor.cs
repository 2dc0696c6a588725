using System.Numerics;
using System.Runtime.CompilerServices;

namespace TvDenoise.Solver;

/// <summary>The local mean of the gradient times itself, which says how edges run.</summary>
internal sealed unsafe class StructureTensor
{
    private const double NoiseScale = 1;
    private const double IntegrationScale = 2;
    private const int RadiusInSigmas = 3;

    private readonly int _width;
    private readonly int _rows;
    private readonly float[] _xx;
    private readonly float[] _xy;
    private readonly float[] _yy;

    public StructureTensor(Plane plane, Workers workers)
    {
        _width = plane.Width;
        _rows = plane.Rows;
        _xx = Arrays.Uninitialized<float>(plane.Count);
        _xy = Arrays.Uninitialized<float>(plane.Count);
        _yy = Arrays.Uninitialized<float>(plane.Count);
        float[] smooth = Arrays.Uninitialized<float>(plane.Count);
        float[] scratch = Arrays.Uninitialized<float>(plane.Count);
        workers.ForRows(_rows, _width, (first, end) => ToValues(plane, smooth, first * _width, end * _width));
        Blur(smooth, scratch, NoiseScale, workers);
        workers.ForRows(_rows, _width, (first, end) => MultiplyGradients(smooth, first, end));
        Blur(_xx, scratch, IntegrationScale, workers);
        Blur(_xy, scratch, IntegrationScale, workers);
        Blur(_yy, scratch, IntegrationScale, workers);
    }

    /// <summary>Of twice the gradient's angle, times the coherence.</summary>
    public float Cosine(int pixel) => _xx[pixel] - _yy[pixel];

    /// <summary>Of twice the gradient's angle, times the coherence.</summary>
    public float Sine(int pixel) => 2 * _xy[pixel];

    /// <summary>The gap between the eigenvalues: large on edges, small in noise and at corners.</summary>
    [MethodImpl(Jit.Inline)]
    public float Coherence(int pixel)
    {
        double cosine = Cosine(pixel);
        double sine = Sine(pixel);
        return (float)Math.Sqrt((cosine * cosine) + (sine * sine));
    }

    [MethodImpl(Kernel.Hot)]
    private static void ToValues(Plane plane, float[] values, int first, int end)
    {
        for (int pixel = first; pixel < end; pixel++)
            values[pixel] = (float)(plane.Samples[pixel] * plane.Step);
    }

    /// <summary>In doubles, and tap by tap: the weights of released results depend on these roundings.</summary>
    /// <param name="sources">For each tap, where the values that it weighs begin.</param>
    [MethodImpl(Kernel.Hot)]
    private static void Convolve(float** sources, double[] taps, float* target, int count)
    {
        int x = 0;
        for (int whole = Lanes.Whole(count); x < whole; x += Lanes.Count)
        {
            Vector<double> lowSums = default;
            Vector<double> highSums = default;
            for (int tap = 0; tap < taps.Length; tap++)
            {
                var values = Unsafe.ReadUnaligned<Vector<float>>(sources[tap] + x);
                Vector.Widen(values, out Vector<double> low, out Vector<double> high);
                lowSums += new Vector<double>(taps[tap]) * low;
                highSums += new Vector<double>(taps[tap]) * high;
            }

            Unsafe.WriteUnaligned(target + x, Vector.Narrow(lowSums, highSums));
        }

        for (; x < count; x++)
        {
            double sum = 0;
            for (int tap = 0; tap < taps.Length; tap++)
                sum += taps[tap] * sources[tap][x];
            target[x] = (float)sum;
        }
    }

    [MethodImpl(Kernel.Hot)]
    private void MultiplyGradients(float[] smooth, int first, int end)
    {
        for (int y = first; y < end; y++)
        {
            int up = y > 0 ? _width : 0;
            int down = y + 1 < _rows ? _width : 0;
            for (int x = 0, pixel = y * _width; x < _width; x++, pixel++)
            {
                int left = x > 0 ? 1 : 0;
                int right = x + 1 < _width ? 1 : 0;
                float dx = (smooth[pixel + right] - smooth[pixel - left]) / 2;
                float dy = (smooth[pixel + down] - smooth[pixel - up]) / 2;
                _xx[pixel] = dx * dx;
                _xy[pixel] = dx * dy;
                _yy[pixel] = dy * dy;
            }
        }
    }

    private void Blur(float[] values, float[] scratch, double sigma, Workers workers)
    {
        double[] taps = Gaussian.Taps(sigma, (int)(RadiusInSigmas * sigma));
        workers.ForRows(_rows, _width, (first, end) => BlurAcross(values, scratch, taps, first, end));
        workers.ForRows(_rows, _width, (first, end) => BlurDown(scratch, values, taps, first, end));
    }

    private void BlurAcross(float[] source, float[] target, double[] taps, int first, int end)
    {
        int radius = taps.Length / 2;
        var padded = new float[_width + (2 * radius)];
        float** sources = stackalloc float*[taps.Length];
        fixed (float* row = padded, blurred = target)
        {
            for (int tap = 0; tap < taps.Length; tap++)
                sources[tap] = row + tap;
            for (int start = first * _width; start < end * _width; start += _width)
            {
                padded.AsSpan(0, radius).Fill(source[start]);
                Array.Copy(source, start, padded, radius, _width);
                padded.AsSpan(radius + _width).Fill(source[start + _width - 1]);
                Convolve(sources, taps, blurred + start, _width);
            }
        }
    }

    private void BlurDown(float[] source, float[] target, double[] taps, int first, int end)
    {
        float** sources = stackalloc float*[taps.Length];
        fixed (float* values = source, blurred = target)
        {
            for (int y = first; y < end; y++)
            {
                for (int tap = 0; tap < taps.Length; tap++)
                    sources[tap] = values + (Math.Clamp(y + tap - (taps.Length / 2), 0, _rows - 1) * _width);
                Convolve(sources, taps, blurred + (y * _width), _width);
            }
        }
    }
}
