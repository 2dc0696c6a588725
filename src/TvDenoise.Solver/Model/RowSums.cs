using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using static TvDenoise.Solver.Lanes;

namespace TvDenoise.Solver;

/// <summary>The sums over one row that make up the energy, in levels.</summary>
internal static unsafe class RowSums
{
    // This many terms of up to 2^20, in each of up to 16 lanes, still fit an int.
    private const int VectorsPerSum = 64;

    [MethodImpl(Kernel.Hot)]
    public static long OfDistances(ReadOnlySpan<int> a, ReadOnlySpan<int> b)
    {
        long sum = 0;
        int x = 0;
        int whole = Whole(a.Length);
        fixed (int* left = a, right = b)
        {
            while (x < whole)
            {
                Vector<int> lanes = Vector<int>.Zero;
                for (int end = Math.Min(whole, x + (VectorsPerSum * Count)); x < end; x += Count)
                    lanes += Vector.Abs(Load(left + x) - Load(right + x));
                sum += Vector.Dot(lanes, Vector<int>.One);
            }
        }

        for (; x < a.Length; x++)
            sum += Math.Abs(a[x] - b[x]);
        return sum;
    }

    /// <summary>Squares up to the threshold, which may be infinite, and the tangent beyond.</summary>
    [MethodImpl(Kernel.Hot)]
    public static double OfHuber(ReadOnlySpan<int> a, ReadOnlySpan<int> b, double threshold)
    {
        var limit = new Vector<double>(threshold);
        Vector<double> lanes = Vector<double>.Zero;
        int x = 0;
        fixed (int* left = a, right = b)
        {
            for (int whole = Whole(a.Length); x < whole; x += Count)
            {
                // A float holds any distance between levels exactly.
                Vector<float> distances = Vector.ConvertToSingle(Vector.Abs(Load(left + x) - Load(right + x)));
                Vector.Widen(distances, out Vector<double> low, out Vector<double> high);
                lanes += Huber(low, limit) + Huber(high, limit);
            }
        }

        double sum = Vector.Dot(lanes, Vector<double>.One);
        for (; x < a.Length; x++)
        {
            double distance = Math.Abs(a[x] - b[x]);
            double curved = Math.Min(distance, threshold);
            sum += curved * (distance + distance - curved);
        }

        return sum;
    }

    [MethodImpl(Kernel.Hot)]
    public static void AddSquaredGradients(Plane plane, int row, float[] sums)
    {
        fixed (int* u = plane.Row(row), below = plane.Row(Math.Min(row + 1, plane.Rows - 1)))
        fixed (float* squares = sums)
        {
            int x = 0;
            for (int whole = Whole(plane.Width - 1); x < whole; x += Count)
            {
                Vector<float> dx = Vector.ConvertToSingle(Load(u + x + 1) - Load(u + x));
                Vector<float> dy = Vector.ConvertToSingle(Load(below + x) - Load(u + x));
                *(Vector<float>*)(squares + x) += (dx * dx) + (dy * dy);
            }

            for (; x < plane.Width; x++)
            {
                float dx = x + 1 < plane.Width ? u[x + 1] - u[x] : 0;
                float dy = below[x] - u[x];
                squares[x] += (dx * dx) + (dy * dy);
            }
        }
    }

    [MethodImpl(Kernel.Hot)]
    public static double OfRoots(ReadOnlySpan<float> squares)
    {
        Vector<double> lanes = Vector<double>.Zero;
        foreach (Vector<float> square in MemoryMarshal.Cast<float, Vector<float>>(squares))
        {
            Vector.Widen(Vector.SquareRoot(square), out Vector<double> low, out Vector<double> high);
            lanes += low + high;
        }

        double sum = Vector.Dot(lanes, Vector<double>.One);
        for (int x = squares.Length & -Count; x < squares.Length; x++)
            sum += Math.Sqrt(squares[x]);
        return sum;
    }

    [MethodImpl(Jit.Inline)]
    private static Vector<double> Huber(Vector<double> distance, Vector<double> threshold)
    {
        Vector<double> curved = Vector.ConditionalSelect(Vector.LessThan(distance, threshold), distance, threshold);
        return curved * (distance + distance - curved);
    }
}
