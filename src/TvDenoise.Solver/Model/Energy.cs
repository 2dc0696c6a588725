using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;

namespace TvDenoise.Solver;

/// <summary>The two terms of the energy, and their sum with Beta.</summary>
internal readonly record struct Energy(double DataTerm, double TotalVariation, double Total)
{
    public static Energy operator +(Energy a, Energy b) =>
        new(a.DataTerm + b.DataTerm, a.TotalVariation + b.TotalVariation, a.Total + b.Total);

    public static Energy Of(Problem problem, Plane result, Workers workers)
    {
        // Summed row by row, in order, so that the figure does not depend on the threads.
        var data = new double[result.Rows];
        var variation = new double[result.Rows];
        workers.ForRows(result.Rows, result.Width, (first, end) =>
        {
            for (int row = first; row < end; row++)
                (data[row], variation[row]) = (RowData(problem, result, row), RowVariation(problem, result, row));
        });
        return Sum(data, variation, problem.Beta, result.Step);
    }

    /// <summary>With the Euclidean norm of the forward differences, taken over all the planes together, as the variation.</summary>
    public static Energy OfIsotropic(IReadOnlyList<Problem> problems, IReadOnlyList<Plane> results, Workers workers)
    {
        var data = new double[results[0].Rows];
        var variation = new double[data.Length];
        workers.ForRows(data.Length, results[0].Width, (first, end) =>
        {
            var squares = new float[results[0].Width];
            for (int row = first; row < end; row++)
            {
                for (int plane = 0; plane < results.Count; plane++)
                {
                    data[row] += RowData(problems[plane], results[plane], row);
                    AddSquaredGradients(results[plane], row, squares);
                }

                variation[row] = TakeRoots(squares);
            }
        });
        return Sum(data, variation, problems[0].Beta, results[0].Step);
    }

    private static Energy Sum(double[] data, double[] variation, double beta, double step)
    {
        double dataTerm = data.Sum(), totalVariation = variation.Sum() * step;
        return new(dataTerm, totalVariation, dataTerm + (beta * totalVariation));
    }

    [MethodImpl(Jit.Hot)]
    private static unsafe void AddSquaredGradients(Plane plane, int row, float[] sums)
    {
        fixed (int* u = plane.Row(row), below = plane.Row(Math.Min(row + 1, plane.Rows - 1)))
        fixed (float* squares = sums)
        {
            int x = 0;
            for (int whole = Lanes.Whole(plane.Width - 1); x < whole; x += Lanes.Count)
            {
                Vector<float> dx = Vector.ConvertToSingle(Lanes.Load(u + x + 1) - Lanes.Load(u + x)), dy = Vector.ConvertToSingle(Lanes.Load(below + x) - Lanes.Load(u + x));
                *(Vector<float>*)(squares + x) += (dx * dx) + (dy * dy);
            }

            for (; x < plane.Width; x++)
            {
                float dx = x + 1 < plane.Width ? u[x + 1] - u[x] : 0, dy = below[x] - u[x];
                squares[x] += (dx * dx) + (dy * dy);
            }
        }
    }

    /// <summary>Adds up the square roots, and leaves zeros behind.</summary>
    [MethodImpl(Jit.Hot)]
    private static double TakeRoots(float[] squares)
    {
        Vector<double> lanes = Vector<double>.Zero;
        foreach (Vector<float> square in MemoryMarshal.Cast<float, Vector<float>>(squares.AsSpan()))
        {
            Vector.Widen(Vector.SquareRoot(square), out Vector<double> low, out Vector<double> high);
            lanes += low + high;
        }

        double sum = Vector.Dot(lanes, Vector<double>.One);
        for (int x = squares.Length & -Lanes.Count; x < squares.Length; x++)
            sum += Math.Sqrt(squares[x]);
        Array.Clear(squares, 0, squares.Length);
        return sum;
    }

    [MethodImpl(Jit.Hot)]
    private static double RowData(Problem problem, Plane result, int row)
    {
        ReadOnlySpan<int> u = result.Row(row), v = problem.Observed.Row(row);
        if (problem.DataWeights is null && result.Step == problem.Observed.Step)
        {
            if (problem.Fidelity == Fidelity.L1)
                return SumOfDistances(u, v) * result.Step;
            if (problem.Fidelity == Fidelity.L2)
                return SumOfSquares(u, v, result.Levels) * result.Step * result.Step;
        }

        double sum = 0;
        for (int x = 0; x < u.Length; x++)
        {
            double weight = problem.DataWeights?[(row * u.Length) + x] ?? 1;
            if (weight > 0)
                sum += weight * problem.Fidelity.Cost(u[x] * result.Step, v[x] * problem.Observed.Step);
        }

        return sum;
    }

    [MethodImpl(Jit.Hot)]
    private static double RowVariation(Problem problem, Plane result, int row)
    {
        double sum = 0;
        for (int index = 0; index < problem.Stencil.Directions.Length; index++)
        {
            Direction direction = problem.Stencil.Directions[index];
            var (first, end) = direction.Columns(result);
            if (!direction.Leaves(result, row) || end <= first)
                continue;
            int start = (row * result.Width) + first;
            ReadOnlySpan<int> near = result.Samples.AsSpan(start, end - first), far = result.Samples.AsSpan(start + direction.Offset(result), end - first);
            if (problem.EdgeWeights is not { } weights)
            {
                sum += direction.Weight * SumOfDistances(near, far);
                continue;
            }

            for (int x = 0; x < near.Length; x++)
                sum += (double)weights[index][start + x] * Math.Abs(near[x] - far[x]);
        }

        return sum;
    }

    private static long SumOfDistances(ReadOnlySpan<int> a, ReadOnlySpan<int> b) => Sum(a, b, square: false, vectorize: true);

    private static long SumOfSquares(ReadOnlySpan<int> a, ReadOnlySpan<int> b, int levels) => Sum(a, b, square: true, vectorize: levels <= 1024);

    /// <summary>Vectors serve only for terms up to 2^20, of which 64 in each of 16 lanes still fit an int.</summary>
    [MethodImpl(Jit.Hot)]
    private static long Sum(ReadOnlySpan<int> a, ReadOnlySpan<int> b, bool square, bool vectorize)
    {
        long sum = 0;
        int x = 0;
        if (vectorize && Vector.IsHardwareAccelerated)
        {
            ReadOnlySpan<Vector<int>> left = MemoryMarshal.Cast<int, Vector<int>>(a), right = MemoryMarshal.Cast<int, Vector<int>>(b);
            for (int start = 0; start < left.Length; start += 64)
            {
                Vector<int> lanes = Vector<int>.Zero;
                for (int i = start; i < Math.Min(start + 64, left.Length); i++)
                {
                    Vector<int> difference = left[i] - right[i];
                    lanes += square ? difference * difference : Vector.Abs(difference);
                }

                sum += Vector.Dot(lanes, Vector<int>.One);
            }

            x = left.Length * Vector<int>.Count;
        }

        for (; x < a.Length; x++)
        {
            long difference = a[x] - b[x];
            sum += square ? difference * difference : Math.Abs(difference);
        }

        return sum;
    }
}
