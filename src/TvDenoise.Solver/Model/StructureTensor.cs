using System.Runtime.CompilerServices;

namespace TvDenoise.Solver;

/// <summary>The local mean of the gradient times itself, which says how edges run.</summary>
internal sealed class StructureTensor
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
        _xx = new float[plane.Count];
        _xy = new float[plane.Count];
        _yy = new float[plane.Count];
        var smooth = new float[plane.Count];
        var scratch = new float[plane.Count];
        for (int pixel = 0; pixel < smooth.Length; pixel++)
            smooth[pixel] = (float)(plane.Samples[pixel] * plane.Step);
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
    public float Coherence(int pixel) =>
        (float)Math.Sqrt(Math.Pow(Cosine(pixel), 2) + Math.Pow(Sine(pixel), 2));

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
        workers.ForRows(_rows, _width, (first, end) =>
            Convolve(values, scratch, taps, first, end, vertical: false));
        workers.ForRows(_rows, _width, (first, end) =>
            Convolve(scratch, values, taps, first, end, vertical: true));
    }

    [MethodImpl(Jit.Hot)]
    private void Convolve(float[] source, float[] target, double[] taps, int first, int end, bool vertical)
    {
        int radius = taps.Length / 2;
        int last = (vertical ? _rows : _width) - 1;
        int stride = vertical ? _width : 1;
        for (int y = first; y < end; y++)
        {
            for (int x = 0, pixel = y * _width; x < _width; x++, pixel++)
            {
                int place = vertical ? y : x;
                double sum = 0;
                for (int tap = -radius; tap <= radius; tap++)
                {
                    int away = Math.Clamp(place + tap, 0, last) - place;
                    sum += taps[tap + radius] * source[pixel + (stride * away)];
                }

                target[pixel] = (float)sum;
            }
        }
    }
}
