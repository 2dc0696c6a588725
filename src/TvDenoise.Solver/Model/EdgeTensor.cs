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

    public static float[][] Weights(Plane plane, Stencil stencil, Workers workers)
    {
        var tensor = new StructureTensor(plane, workers);
        float contrast = Math.Max(EdgeContrast * MedianCoherence(tensor, plane.Count), 1);
        float[][] weights = [.. stencil.Directions.Select(_ => new float[plane.Count])];
        workers.ForRows(plane.Rows, plane.Width, (first, end) =>
        {
            for (int pixel = first * plane.Width; pixel < end * plane.Width; pixel++)
                WeighPixel(pixel);
        });
        new Problem(plane, Fidelity.L2, 0, stencil).ForEachEdge(AverageEnds, workers.Token);
        return weights;

        void WeighPixel(int pixel)
        {
            double coherence = tensor.Coherence(pixel);
            double along = Math.Max(LeastEigenvalue, contrast / (contrast + coherence));
            double cosine = tensor.Cosine(pixel);
            double sine = tensor.Sine(pixel);
            for (int index = 0; index < weights.Length; index++)
            {
                Direction step = stencil.Directions[index];
                weights[index][pixel] = (float)Weight(step, along, cosine, sine, coherence);
            }
        }

        // The far end comes later, so it still holds its own value.
        void AverageEnds(int near, int far, int direction) =>
            weights[direction][near] = (weights[direction][near] + weights[direction][far]) / 2;
    }

    /// <param name="cosine">With the sine: twice the gradient's angle, as a vector of this length.</param>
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

    private static float MedianCoherence(StructureTensor tensor, int pixels)
    {
        int every = Math.Max(1, pixels / SampleSize);
        var sample = new float[pixels / every];
        for (int index = 0; index < sample.Length; index++)
            sample[index] = tensor.Coherence(index * every);
        Array.Sort(sample);
        return sample[sample.Length / 2];
    }
}
