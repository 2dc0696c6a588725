using System.Numerics;
using System.Runtime.CompilerServices;
using TvDenoise.Solver;
using Plane = TvDenoise.Solver.Plane;

namespace TvDenoise.Imaging;

/// <summary>Takes one colour back from the planes, rounded, and kept between black and white.</summary>
/// <remarks>
/// The axes are orthogonal, so a plane counts by the colour's weight in it over its squared length.
/// In sixths, that is a whole number too.
/// </remarks>
internal sealed class ColorMerge
{
    private const int Sixths = 6;

    private readonly int[] _weights = new int[3];
    private readonly int _offset = Sixths / 2;
    private readonly int _white;

    public ColorMerge(ColorAxis[] axes, int color, int white)
    {
        _white = white;
        for (int plane = 0; plane < axes.Length; plane++)
        {
            _weights[plane] = Sixths * axes[plane].WeightOf(color) / axes[plane].SquaredLength;
            _offset -= _weights[plane] * axes[plane].Offset(white);
        }
    }

    /// <param name="planes">One or three.</param>
    [MethodImpl(Jit.Hot | MethodImplOptions.NoInlining)]
    public unsafe void Apply(Plane[] planes, int start, Span<ushort> target)
    {
        fixed (int* first = &planes[0].Samples[start])
        fixed (int* second = &planes[1 % planes.Length].Samples[start])
        fixed (int* third = &planes[2 % planes.Length].Samples[start])
        fixed (ushort* levels = target)
        {
            Vector<int> offset = new(_offset), white = new(_white);
            Vector<int> firsts = new(_weights[0]);
            Vector<int> seconds = new(_weights[1]);
            Vector<int> thirds = new(_weights[2]);
            int x = 0;
            for (int whole = Lanes.Whole(target.Length / 2) * 2; x < whole; x += 2 * Lanes.Count)
            {
                Vector<int> low = offset, high = offset;
                AddWeighted(first + x, firsts, ref low, ref high);
                AddWeighted(second + x, seconds, ref low, ref high);
                AddWeighted(third + x, thirds, ref low, ref high);
                Vector<short> both = Vector.Narrow(ToLevel(low, white), ToLevel(high, white));
                Unsafe.WriteUnaligned(levels + x, both);
            }

            for (; x < target.Length; x++)
            {
                int sixths = _offset
                    + (first[x] * _weights[0])
                    + (second[x] * _weights[1])
                    + (third[x] * _weights[2]);
                levels[x] = (ushort)Math.Clamp(sixths / Sixths, 0, _white);
            }
        }
    }

    [MethodImpl(Jit.Inline)]
    private static unsafe void AddWeighted(
        int* samples, Vector<int> weight, ref Vector<int> low, ref Vector<int> high)
    {
        low += Lanes.Load(samples) * weight;
        high += Lanes.Load(samples + Lanes.Count) * weight;
    }

    /// <summary>Vectors of integers cannot divide. The half keeps a float's error off the whole numbers.</summary>
    [MethodImpl(Jit.Inline)]
    private static Vector<int> ToLevel(Vector<int> sixths, Vector<int> white)
    {
        Vector<float> centered = Vector.ConvertToSingle(sixths) + new Vector<float>(0.5f);
        Vector<int> level = Vector.ConvertToInt32(centered * new Vector<float>(1f / Sixths));
        return Lanes.Clamp(level, Vector<int>.Zero, white);
    }
}
