using System.Numerics;
using System.Runtime.CompilerServices;
using TvDenoise.Solver;
using Plane = TvDenoise.Solver.Plane;

namespace TvDenoise.Imaging;

/// <summary>A plane as whole-numbered weights on red, green and blue.</summary>
/// <remarks>
/// The opponent planes are orthogonal and keep every sum unrounded, on more levels than the file has. With the
/// step between levels divided by the length of the weights, the change of space is orthonormal and loses nothing.
/// </remarks>
internal sealed record ColorAxis(int Red, int Green, int Blue)
{
    public static ColorAxis[] Grey { get; } = [new(1, 0, 0)];

    public static ColorAxis[] Separate { get; } = [new(1, 0, 0), new(0, 1, 0), new(0, 0, 1)];

    public static ColorAxis[] Opponent { get; } = [new(1, 1, 1), new(1, 0, -1), new(1, -2, 1)];

    public bool IsChroma => Red + Green + Blue == 0;

    public double Length => Math.Sqrt((Red * Red) + (Green * Green) + (Blue * Blue));

    /// <summary>How many times white the plane spans.</summary>
    public int Span => Math.Abs(Red) + Math.Abs(Green) + Math.Abs(Blue);

    /// <summary>What makes the lowest level 0.</summary>
    public int Offset(int white) => white * (Span - Red - Green - Blue) / 2;

    /// <param name="colors">One channel or three.</param>
    [MethodImpl(Jit.Hot)]
    public unsafe void Apply(ushort[][] colors, int white, int start, Span<int> target)
    {
        int offset = Offset(white), count = target.Length, x = 0;
        fixed (ushort* red = &colors[0][start], green = &colors[1 % colors.Length][start], blue = &colors[2 % colors.Length][start])
        fixed (int* mixed = target)
        {
            Vector<int> reds = new(Red), greens = new(Green), blues = new(Blue), offsets = new(offset);
            for (int whole = Lanes.Whole(count / 2) * 2; x < whole; x += 2 * Lanes.Count)
            {
                Vector.Widen(Unsafe.ReadUnaligned<Vector<ushort>>(red + x), out Vector<uint> r0, out Vector<uint> r1);
                Vector.Widen(Unsafe.ReadUnaligned<Vector<ushort>>(green + x), out Vector<uint> g0, out Vector<uint> g1);
                Vector.Widen(Unsafe.ReadUnaligned<Vector<ushort>>(blue + x), out Vector<uint> b0, out Vector<uint> b1);
                Lanes.Store(mixed + x, ((Vector<int>)r0 * reds) + ((Vector<int>)g0 * greens) + ((Vector<int>)b0 * blues) + offsets);
                Lanes.Store(mixed + x + Lanes.Count, ((Vector<int>)r1 * reds) + ((Vector<int>)g1 * greens) + ((Vector<int>)b1 * blues) + offsets);
            }

            for (; x < count; x++)
                mixed[x] = (red[x] * Red) + (green[x] * Green) + (blue[x] * Blue) + offset;
        }
    }

    /// <summary>One colour back from the planes, rounded, and kept between black and white.</summary>
    [MethodImpl(Jit.Hot)]
    public static unsafe void Undo(ColorAxis[] axes, Plane[] planes, int color, int white, int start, Span<ushort> target)
    {
        bool opponent = axes == Opponent;

        // In sixths, the inverse of the opponent weights is whole too. The 3 rounds.
        int Weight(int plane) => opponent ? axes[plane].Of(color) * 6 / (int)Math.Round(Math.Pow(axes[plane].Length, 2)) : plane == color ? 6 : 0;
        int first = Weight(0), second = Weight(1), third = Weight(2), x = 0;
        int offset = 3 - (opponent ? (second * axes[1].Offset(white)) + (third * axes[2].Offset(white)) : 0);
        fixed (int* a = &planes[0].Samples[start], b = &planes[1 % planes.Length].Samples[start], c = &planes[2 % planes.Length].Samples[start])
        fixed (ushort* levels = target)
        {
            Vector<int> firsts = new(first), seconds = new(second), thirds = new(third), offsets = new(offset), whites = new(white);
            for (int whole = Lanes.Whole(target.Length / 2) * 2; x < whole; x += 2 * Lanes.Count)
            {
                int y = x + Lanes.Count;
                Vector<int> low = (Lanes.Load(a + x) * firsts) + (Lanes.Load(b + x) * seconds) + (Lanes.Load(c + x) * thirds) + offsets;
                Vector<int> high = (Lanes.Load(a + y) * firsts) + (Lanes.Load(b + y) * seconds) + (Lanes.Load(c + y) * thirds) + offsets;
                Unsafe.WriteUnaligned(levels + x, Vector.Narrow(Sixth(low, whites), Sixth(high, whites)));
            }

            for (; x < target.Length; x++)
                levels[x] = (ushort)Math.Clamp(((a[x] * first) + (b[x] * second) + (c[x] * third) + offset) / 6, 0, white);
        }
    }

    [MethodImpl(Jit.Inline)]
    private static Vector<int> Sixth(Vector<int> sixths, Vector<int> white) =>
        Lanes.Clamp(Vector.ConvertToInt32((Vector.ConvertToSingle(sixths) + new Vector<float>(0.5f)) * new Vector<float>(1f / 6)), Vector<int>.Zero, white);

    private int Of(int color) => color == 0 ? Red : color == 1 ? Green : Blue;
}
