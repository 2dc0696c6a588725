using System.Runtime.CompilerServices;

namespace TvDenoise.Solver.Iterative;

/// <summary>The papers' point of comparison: steepest descent on the L2 energy, with |x| smoothed to sqrt(x^2 + 1).</summary>
internal static class GradientDescent
{
    public static Solution Solve(Problem problem, Plane result, MethodOptions options, CancellationToken token)
    {
        Plane observed = problem.Observed;
        double[] v = [.. observed.Samples.Take(observed.Count).Select(level => level * observed.Step)], u = [.. v], gradient = new double[v.Length];

        // One over the largest curvature, the longest step that is sure to descend.
        double step = 1 / (2 + (4 * problem.Beta * problem.Stencil.Directions.Sum(direction => options.Isotropic ? 1 : direction.Weight)));
        int done = 0;
        bool settled = false;
        for (; !settled && done < options.IterationLimit; done++)
        {
            for (int pixel = 0; pixel < u.Length; pixel++)
                gradient[pixel] = 2 * (u[pixel] - v[pixel]);
            for (int y = 0; y < observed.Height; y++)
            {
                token.ThrowIfCancellationRequested();
                AddVariation(problem, options.Isotropic, y, u, gradient);
            }

            double squares = 0;
            for (int pixel = 0; pixel < u.Length; pixel++)
            {
                squares += gradient[pixel] * gradient[pixel];
                u[pixel] -= step * gradient[pixel];
            }

            // The curvature is at least 2, so half the gradient bounds the distance to the smoothed energy's minimiser.
            settled = Math.Sqrt(squares / u.Length) / 2 < options.Tolerance;
        }

        for (int pixel = 0; pixel < u.Length; pixel++)
            result.Samples[pixel] = Math.Clamp((int)Math.Round(u[pixel] / result.Step), 0, result.Levels - 1);
        return new Solution(result, false, done) { RanOutOfIterations = !settled };
    }

    [MethodImpl(Jit.Hot)]
    private static void AddVariation(Problem problem, bool isotropic, int y, double[] u, double[] gradient)
    {
        Plane plane = problem.Observed;
        Direction[] directions = problem.Stencil.Directions;
        Span<double> differences = stackalloc double[directions.Length];
        for (int x = 0, pixel = y * plane.Width; x < plane.Width; x++, pixel++)
        {
            double squares = 0;
            for (int index = 0; index < directions.Length; index++)
            {
                Direction way = directions[index];
                bool inside = (uint)(x + way.X) < plane.Width && y + way.Y < plane.Height;
                differences[index] = inside ? u[pixel + way.Offset(plane)] - u[pixel] : 0;
                squares += differences[index] * differences[index];
            }

            for (int index = 0; index < directions.Length; index++)
            {
                double difference = differences[index];
                if (difference == 0)
                    continue;
                double pull = problem.Beta * difference * (isotropic ? 1 / Math.Sqrt(squares + 1) : directions[index].Weight / Math.Sqrt((difference * difference) + 1));
                gradient[pixel] -= pull;
                gradient[pixel + directions[index].Offset(plane)] += pull;
            }
        }
    }
}
