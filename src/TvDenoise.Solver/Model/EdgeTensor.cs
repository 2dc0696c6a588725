using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;

namespace TvDenoise.Solver;

/// <summary>Rustad's weights, which make level lines cheap along the picture's own edges.</summary>
/// <remarks>
/// A pixel's metric M has the eigenvalue 1 across the local edge and a smaller one along it.
/// An edge e of the stencil then weighs |e|^2 det M angle / (2 (e'Me)^1.5), which is its
/// Cauchy-Crofton weight times det M / (d'Md)^1.5 for the unit vector d along e.
/// </remarks>
internal static class EdgeTensor
{
    private const float LeastEigenvalue = 0.25f;

    /// <summary>This many times the median coherence halves the eigenvalue along an edge.</summary>
    private const float EdgeContrast = 16;

    /// <summary>The median is taken from about this many pixels.</summary>
    private const int SampleSize = 1 << 20;

    private const int DigitBits = 16;

    public static float[][] Weights(Plane plane, Stencil stencil, Workers workers)
    {
        var tensor = new StructureTensor(plane, workers);
        float contrast = Math.Max(EdgeContrast * MedianCoherence(tensor, plane.Count), 1);
        float[][] weights = [.. stencil.Directions.Select(_ => Arrays.Uninitialized<float>(plane.Count))];
        workers.ForRows(plane.Rows, plane.Width, (first, end) =>
            WeighPixels(tensor, contrast, stencil.Directions, weights, first * plane.Width, end * plane.Width));
        workers.For(weights.Length, index => AverageEnds(plane, stencil.Directions[index], weights[index]));
        return weights;
    }

    /// <param name="cosine">With the sine: twice the gradient's angle, as a vector of this length.</param>
    [MethodImpl(Jit.Inline)]
    internal static double Weight(Direction step, double along, double cosine, double sine, double length)
    {
        if (length == 0)
            return step.Weight;
        int stepCosine = (step.X * step.X) - (step.Y * step.Y);
        double product = (cosine * stepCosine) + (sine * 2 * step.X * step.Y);
        double cosineBetween = product / (length * step.Length * step.Length);
        double across = (1 + cosineBetween) / 2;
        double norm = across + (along * (1 - across));
        return step.Weight * along / (norm * Math.Sqrt(norm));
    }

    [MethodImpl(Kernel.Hot)]
    private static void WeighPixels(
        StructureTensor tensor, float contrast, Direction[] steps, float[][] weights, int first, int end)
    {
        for (int pixel = first; pixel < end; pixel++)
        {
            double coherence = tensor.Coherence(pixel);
            double along = Math.Max(LeastEigenvalue, contrast / (contrast + coherence));
            double cosine = tensor.Cosine(pixel);
            double sine = tensor.Sine(pixel);
            for (int index = 0; index < steps.Length; index++)
                weights[index][pixel] = (float)Weight(steps[index], along, cosine, sine, coherence);
        }
    }

    /// <summary>The far end comes later, so it still holds its own value.</summary>
    [MethodImpl(Kernel.Hot)]
    private static void AverageEnds(Plane plane, Direction step, float[] weights)
    {
        var (first, end) = step.Columns(plane);
        int offset = step.Offset(plane);
        for (int row = 0; row < plane.Rows; row++)
        {
            if (!step.Leaves(plane, row))
                continue;
            for (int near = (row * plane.Width) + first; near < (row * plane.Width) + end; near++)
                weights[near] = (weights[near] + weights[near + offset]) / 2;
        }
    }

    /// <summary>Floats that are not negative sort as their bits do, so two counts of 16 bits find it.</summary>
    [MethodImpl(Kernel.Hot)]
    private static float MedianCoherence(StructureTensor tensor, int pixels)
    {
        int every = Math.Max(1, pixels / SampleSize);
        var sample = new float[pixels / every];
        for (int index = 0; index < sample.Length; index++)
            sample[index] = tensor.Coherence(index * every);
        Span<int> bits = MemoryMarshal.Cast<float, int>(sample.AsSpan());
        int rank = sample.Length / 2;
        int median = 0;
        for (int shift = DigitBits; shift >= 0; shift -= DigitBits)
        {
            var counts = new int[1 << DigitBits];
            foreach (int value in bits)
            {
                bool sharesHigherDigits = (long)(value ^ median) >> (shift + DigitBits) == 0;
                counts[(ushort)(value >> shift)] += sharesHigherDigits ? 1 : 0;
            }

            int digit = 0;
            while (rank >= counts[digit])
                rank -= counts[digit++];
            median |= digit << shift;
        }

        return sample[bits.IndexOf(median)];
    }
}
