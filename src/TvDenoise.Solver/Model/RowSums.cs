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
    private const int LargestRoot = 1 << 10;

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
        var limit = new Vector<int>((int)Math.Min(threshold, LargestRoot));
        double sum = 0;
        int x = 0;
        int whole = Whole(a.Length);
        fixed (int* left = a, right = b)
        {
            while (x < whole)
            {
                Vector<int> lanes = Vector<int>.Zero;
                for (int end = Math.Min(whole, x + (VectorsPerSum * Count)); x < end; x += Count)
                {
                    Vector<int> distance = Vector.Abs(Load(left + x) - Load(right + x));
                    if (Vector.LessThanOrEqualAll(distance, limit))
                        lanes += distance * distance;
                    else
                        sum += OfHuber(left + x, right + x, Count, threshold);
                }

                sum += Vector.Dot(lanes, Vector<int>.One);
            }

            return sum + OfHuber(left + x, right + x, a.Length - x, threshold);
        }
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
    private static double OfHuber(int* a, int* b, int count, double threshold)
    {
        double sum = 0;
        for (int x = 0; x < count; x++)
        {
            double distance = Math.Abs(a[x] - b[x]);
            double curved = Math.Min(distance, threshold);
            sum += curved * ((2 * distance) - curved);
        }

        return sum;
    }
}
