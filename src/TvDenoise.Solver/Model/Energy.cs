using System.Runtime.CompilerServices;

namespace TvDenoise.Solver;

/// <summary>The two terms of the energy, and their sum with Beta.</summary>
/// <remarks>Rows are summed in order, so that the figures do not depend on the threads.</remarks>
internal readonly record struct Energy(double DataTerm, double TotalVariation, double Total)
{
    public static Energy operator +(Energy a, Energy b) =>
        new(a.DataTerm + b.DataTerm, a.TotalVariation + b.TotalVariation, a.Total + b.Total);

    public static Energy Of(Problem problem, Plane result, Workers workers)
    {
        var data = new double[result.Rows];
        var variation = new double[result.Rows];
        var costs = new DataCosts(problem, result);
        workers.ForRows(result.Rows, result.Width, (first, end) =>
        {
            for (int row = first; row < end; row++)
            {
                data[row] = costs.OfRow(row);
                variation[row] = RowVariation(problem, result, row);
            }
        });
        return Sum(data, variation, problem.Beta, result.Step);
    }

    /// <summary>The variation is the Euclidean norm of all planes' forward differences.</summary>
    public static Energy OfIsotropic(
        IReadOnlyList<Problem> problems, IReadOnlyList<Plane> results, Workers workers)
    {
        var data = new double[results[0].Rows];
        var variation = new double[data.Length];
        DataCosts[] costs = [.. problems.Zip(results, (problem, result) => new DataCosts(problem, result))];
        workers.ForRows(data.Length, results[0].Width, (first, end) =>
        {
            var squares = new float[results[0].Width];
            for (int row = first; row < end; row++)
            {
                Array.Clear(squares, 0, squares.Length);
                for (int plane = 0; plane < results.Count; plane++)
                {
                    data[row] += costs[plane].OfRow(row);
                    RowSums.AddSquaredGradients(results[plane], row, squares);
                }

                variation[row] = RowSums.OfRoots(squares);
            }
        });
        return Sum(data, variation, problems[0].Beta, results[0].Step);
    }

    private static Energy Sum(double[] data, double[] variation, double beta, double step)
    {
        double dataTerm = data.Sum();
        double totalVariation = variation.Sum() * step;
        return new(dataTerm, totalVariation, dataTerm + (beta * totalVariation));
    }

    [MethodImpl(Kernel.Hot)]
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
            ReadOnlySpan<int> near = result.Samples.AsSpan(start, end - first);
            ReadOnlySpan<int> far = result.Samples.AsSpan(start + direction.Offset(result), end - first);
            if (problem.EdgeWeights is not { } weights)
            {
                sum += direction.Weight * RowSums.OfDistances(near, far);
                continue;
            }

            for (int x = 0; x < near.Length; x++)
                sum += (double)weights[index][start + x] * Math.Abs(near[x] - far[x]);
        }

        return sum;
    }
}
