using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;

namespace TvDenoise.Imaging;

/// <summary>The orthonormal cosine transform of a square, whose side is a multiple of 16.</summary>
internal sealed class Dct
{
    private readonly int _side;
    private readonly float[] _basis;
    private readonly float[] _transposed;

    public Dct(int side)
    {
        _side = side;
        _basis = new float[side * side];
        _transposed = new float[side * side];
        for (int frequency = 0; frequency < side; frequency++)
        {
            for (int place = 0; place < side; place++)
            {
                float value = Basis(side, frequency, place);
                _basis[(frequency * side) + place] = value;
                _transposed[(place * side) + frequency] = value;
            }
        }
    }

    public static float Basis(int side, int frequency, int place)
    {
        double norm = Math.Sqrt((frequency == 0 ? 1.0 : 2.0) / side);
        return (float)(norm * Math.Cos(Math.PI * (place + 0.5) * frequency / side));
    }

    public void Forward(Span<float> square) => Transform(square, _basis, _transposed);

    public void Inverse(Span<float> square) => Transform(square, _transposed, _basis);

    private void Transform(Span<float> square, float[] left, float[] right)
    {
        Span<float> half = stackalloc float[_side * _side];
        Multiply(left, square, half);
        Multiply(half, right, square);
    }

    [MethodImpl(Jit.Hot)]
    private void Multiply(ReadOnlySpan<float> left, ReadOnlySpan<float> right, Span<float> product)
    {
        ReadOnlySpan<Vector<float>> factors = MemoryMarshal.Cast<float, Vector<float>>(right);
        Span<Vector<float>> sums = MemoryMarshal.Cast<float, Vector<float>>(product);
        int vectorsInRow = _side / Vector<float>.Count;
        for (int row = 0; row < _side; row++)
        {
            ReadOnlySpan<float> weights = left.Slice(row * _side, _side);
            for (int column = 0; column < vectorsInRow; column++)
            {
                Vector<float> sum = Vector<float>.Zero;
                for (int term = 0; term < weights.Length; term++)
                    sum += factors[(term * vectorsInRow) + column] * new Vector<float>(weights[term]);
                sums[(row * vectorsInRow) + column] = sum;
            }
        }
    }
}
