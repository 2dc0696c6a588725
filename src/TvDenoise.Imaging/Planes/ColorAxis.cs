using System.Numerics;
using System.Runtime.CompilerServices;
using TvDenoise.Solver;

namespace TvDenoise.Imaging;

/// <summary>A plane as whole-numbered weights on red, green and blue.</summary>
/// <remarks>
/// The opponent planes are orthogonal and keep every sum unrounded, on more levels than the file
/// has. With the step between levels divided by the length of the weights, the change of space
/// is orthonormal and loses nothing.
/// </remarks>
internal sealed record ColorAxis(int Red, int Green, int Blue)
{
    public static ColorAxis[] Grey { get; } = [new(1, 0, 0)];

    public static ColorAxis[] Separate { get; } = [new(1, 0, 0), new(0, 1, 0), new(0, 0, 1)];

    public static ColorAxis[] Opponent { get; } = [new(1, 1, 1), new(1, 0, -1), new(1, -2, 1)];

    public bool IsChroma => Red + Green + Blue == 0;

    public int SquaredLength => (Red * Red) + (Green * Green) + (Blue * Blue);

    public double Length => Math.Sqrt(SquaredLength);

    /// <summary>How many times white the plane spans.</summary>
    public int Span => Math.Abs(Red) + Math.Abs(Green) + Math.Abs(Blue);

    public static ColorAxis[] For(Page page, ColorMode mode)
    {
        if (!page.IsColor)
            return Grey;
        return mode == ColorMode.Opponent ? Opponent : Separate;
    }

    public int WeightOf(int color) => color switch
    {
        0 => Red,
        1 => Green,
        _ => Blue,
    };

    /// <summary>The distance between two of its levels, where white is 255.</summary>
    public double Step(int white) => Page.White / white / Length;

    /// <summary>What makes the lowest level 0.</summary>
    public int Offset(int white) => white * (Span - Red - Green - Blue) / 2;

    /// <param name="colors">One channel or three.</param>
    public void Apply(ushort[][] colors, int white, int start, Span<int> target) =>
        Apply(colors, white, start, pitch: target.Length, width: target.Length, target);

    /// <summary>The same for a rectangle, whose rows lie a pitch apart in the channels.</summary>
    [MethodImpl(Jit.Hot | MethodImplOptions.NoInlining)]
    public unsafe void Apply(ushort[][] colors, int white, int start, int pitch, int width, Span<int> target)
    {
        int offset = Offset(white);
        int whole = Lanes.Whole(width / 2) * 2;
        Vector<int> reds = new(Red), greens = new(Green), blues = new(Blue);
        Vector<int> offsets = new(offset);
        fixed (ushort* red = &colors[0][start])
        fixed (ushort* green = &colors[1 % colors.Length][start])
        fixed (ushort* blue = &colors[2 % colors.Length][start])
        fixed (int* plane = target)
        {
            nint from = 0;
            for (int* row = plane; row < plane + target.Length; row += width, from += pitch)
            {
                nint x = 0;
                for (; x < whole; x += 2 * Lanes.Count)
                {
                    Vector<int> low = offsets, high = offsets;
                    AddWeighted(red + from + x, reds, ref low, ref high);
                    AddWeighted(green + from + x, greens, ref low, ref high);
                    AddWeighted(blue + from + x, blues, ref low, ref high);
                    Lanes.Store(row + x, low);
                    Lanes.Store(row + x + Lanes.Count, high);
                }

                for (; x < width; x++)
                    row[x] = (red[from + x] * Red) + (green[from + x] * Green) + (blue[from + x] * Blue) + offset;
            }
        }
    }

    /// <summary>One vector of samples fills two of sums.</summary>
    [MethodImpl(Jit.Inline)]
    private static unsafe void AddWeighted(
        ushort* samples, Vector<int> weight, ref Vector<int> low, ref Vector<int> high)
    {
        var levels = Unsafe.ReadUnaligned<Vector<ushort>>(samples);
        Vector.Widen(levels, out Vector<uint> first, out Vector<uint> second);
        low += (Vector<int>)first * weight;
        high += (Vector<int>)second * weight;
    }
}
