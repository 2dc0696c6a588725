namespace TvDenoise.Imaging;

/// <summary>The orthonormal cosine transform of a square, whose side is a multiple of 8.</summary>
internal sealed unsafe class Dct
{
    public Dct(int side)
    {
        Side = side;
        Basis = new float[side * side];
        Transposed = new float[side * side];
        for (int frequency = 0; frequency < side; frequency++)
        {
            double norm = Math.Sqrt((frequency == 0 ? 1.0 : 2.0) / side);
            for (int place = 0; place < side; place++)
            {
                float value = (float)(norm * Math.Cos(Math.PI * (place + 0.5) * frequency / side));
                Basis[(frequency * side) + place] = value;
                Transposed[(place * side) + frequency] = value;
            }
        }
    }

    public int Side { get; }

    /// <summary>A row for each frequency.</summary>
    public float[] Basis { get; }

    public float[] Transposed { get; }

    public void Forward(Span<float> square) => Transform(square, Basis, Transposed);

    public void Inverse(Span<float> square) => Transform(square, Transposed, Basis);

    private void Transform(Span<float> square, float[] down, float[] across)
    {
        float* half = stackalloc float[Side * Side];
        fixed (float* values = square, left = down, right = across)
        {
            Matrix.Multiply(left, Side, Side, values, Side, half);
            Matrix.Multiply(half, Side, Side, right, Side, values);
        }
    }
}
