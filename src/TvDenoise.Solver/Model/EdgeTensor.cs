using System.Runtime.CompilerServices;

namespace TvDenoise.Solver;

/// <summary>Rustad's tensor-weighted variation: weights that make level lines cheap where they follow the picture's own edges.</summary>
/// <remarks>
/// A pixel's metric M has the eigenvalue 1 across the local edge and a smaller one along it. An edge e of the stencil
/// then weighs |e|^2 det M angle / (2 (e'Me)^1.5), which is its Cauchy-Crofton weight times det M / (d'Md)^1.5
/// for the unit vector d along e.
/// </remarks>
internal static class EdgeTensor
{
    private const double NoiseScale = 1;
    private const double IntegrationScale = 2;
    private const float LeastEigenvalue = 0.25f;

    /// <summary>How many times the picture's median coherence halves the eigenvalue along an edge.</summary>
    private const float EdgeContrast = 16;

    public static float[][] Weights(Plane plane, Stencil stencil, Workers workers)
    {
        var (xx, xy, yy) = StructureTensor(plane, workers);

        // The difference between the tensor's eigenvalues: large on edges, small in noise and at corners.
        float Coherence(int pixel) => (float)Math.Sqrt(Math.Pow(xx[pixel] - yy[pixel], 2) + Math.Pow(2 * xy[pixel], 2));
        int every = Math.Max(1, plane.Count >> 20);
        float[] sample = [.. Enumerable.Range(0, plane.Count / every).Select(index => Coherence(index * every))];
        Array.Sort(sample);
        float contrast = Math.Max(EdgeContrast * sample[sample.Length / 2], 1);

        float[][] weights = [.. stencil.Directions.Select(_ => new float[plane.Count])];
        workers.ForRows(plane.Rows, plane.Width, (first, end) =>
        {
            for (int pixel = first * plane.Width; pixel < end * plane.Width; pixel++)
            {
                double coherence = Coherence(pixel), along = Math.Max(LeastEigenvalue, contrast / (contrast + coherence));
                for (int index = 0; index < weights.Length; index++)
                    weights[index][pixel] = (float)Weight(stencil.Directions[index], along, xx[pixel] - yy[pixel], 2 * xy[pixel], coherence);
            }
        });

        // An edge takes the mean of its two ends. The far end comes later, so it still holds its own value.
        new Problem(plane, Fidelity.L2, 0, stencil).ForEachEdge(
            (near, far, direction) => weights[direction][near] = (weights[direction][near] + weights[direction][far]) / 2, workers.Token);
        return weights;
    }

    /// <param name="cosine">With <paramref name="sine"/>: twice the angle of the gradient, as a vector of the given length.</param>
    internal static double Weight(Direction step, double along, double cosine, double sine, double length)
    {
        if (length == 0)
            return step.Weight;
        double doubledAngle = ((cosine * ((step.X * step.X) - (step.Y * step.Y))) + (sine * 2 * step.X * step.Y)) / (length * step.Length * step.Length);
        double across = (1 + doubledAngle) / 2, norm = across + (along * (1 - across));
        return step.Weight * along / (norm * Math.Sqrt(norm));
    }

    private static (float[] Xx, float[] Xy, float[] Yy) StructureTensor(Plane plane, Workers workers)
    {
        int width = plane.Width;
        float[] smooth = new float[plane.Count], scratch = new float[plane.Count];
        for (int pixel = 0; pixel < smooth.Length; pixel++)
            smooth[pixel] = (float)(plane.Samples[pixel] * plane.Step);
        Blur(smooth, scratch, width, NoiseScale, workers);

        float[] xx = new float[plane.Count], xy = new float[plane.Count], yy = new float[plane.Count];
        workers.ForRows(plane.Rows, width, (first, end) =>
        {
            for (int y = first; y < end; y++)
            {
                for (int x = 0, pixel = y * width; x < width; x++, pixel++)
                {
                    float dx = (smooth[x + 1 < width ? pixel + 1 : pixel] - smooth[x > 0 ? pixel - 1 : pixel]) / 2;
                    float dy = (smooth[y + 1 < plane.Rows ? pixel + width : pixel] - smooth[y > 0 ? pixel - width : pixel]) / 2;
                    (xx[pixel], xy[pixel], yy[pixel]) = (dx * dx, dx * dy, dy * dy);
                }
            }
        });
        foreach (float[] entry in new[] { xx, xy, yy })
            Blur(entry, scratch, width, IntegrationScale, workers);
        return (xx, xy, yy);
    }

    private static void Blur(float[] values, float[] scratch, int width, double sigma, Workers workers)
    {
        double[] taps = Gaussian.Taps(sigma, (int)(3 * sigma));
        workers.ForRows(values.Length / width, width, (first, end) => Convolve(values, scratch, width, taps, first, end, vertical: false));
        workers.ForRows(values.Length / width, width, (first, end) => Convolve(scratch, values, width, taps, first, end, vertical: true));
    }

    [MethodImpl(Jit.Hot)]
    private static void Convolve(float[] source, float[] target, int width, double[] taps, int first, int end, bool vertical)
    {
        int radius = taps.Length / 2, last = (vertical ? source.Length / width : width) - 1, stride = vertical ? width : 1;
        for (int y = first; y < end; y++)
        {
            for (int x = 0, pixel = y * width; x < width; x++, pixel++)
            {
                int place = vertical ? y : x;
                double sum = 0;
                for (int tap = -radius; tap <= radius; tap++)
                    sum += taps[tap + radius] * source[pixel + (stride * (Math.Clamp(place + tap, 0, last) - place))];
                target[pixel] = (float)sum;
            }
        }
    }
}
