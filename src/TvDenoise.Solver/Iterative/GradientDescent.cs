using System.Runtime.CompilerServices;

namespace TvDenoise.Solver.Iterative;

/// <summary>The papers' point of comparison: steepest descent on the L2 energy.</summary>
/// <remarks>|x| is smoothed to sqrt(x^2 + 1).</remarks>
internal sealed class GradientDescent
{
    /// <summary>The curvature of the data term, and so the least of the energy.</summary>
    private const double DataCurvature = 2;

    private readonly Problem _problem;
    private readonly bool _isotropic;
    private readonly double[] _observed;
    private readonly double[] _values;
    private readonly double[] _gradient;

    private GradientDescent(Problem problem, bool isotropic)
    {
        Plane plane = problem.Observed;
        _problem = problem;
        _isotropic = isotropic;
        _observed = [.. plane.Samples.Take(plane.Count).Select(level => level * plane.Step)];
        _values = [.. _observed];
        _gradient = new double[plane.Count];
    }

    public static Solution Solve(
        Problem problem, Plane result, MethodOptions options, CancellationToken token)
    {
        var descent = new GradientDescent(problem, options.Isotropic);
        int steps = 0;
        bool settled = false;
        for (; !settled && steps < options.IterationLimit; steps++)
        {
            descent.FindGradient(token);

            // This bounds the distance to the smoothed energy's minimiser.
            settled = descent.Descend() / DataCurvature < options.Tolerance;
        }

        for (int pixel = 0; pixel < result.Count; pixel++)
        {
            int level = (int)Math.Round(descent._values[pixel] / result.Step);
            result.Samples[pixel] = Math.Clamp(level, 0, result.Levels - 1);
        }

        return new Solution(result, isExact: false, steps) { RanOutOfIterations = !settled };
    }

    private void FindGradient(CancellationToken token)
    {
        for (int pixel = 0; pixel < _values.Length; pixel++)
            _gradient[pixel] = DataCurvature * (_values[pixel] - _observed[pixel]);
        for (int y = 0; y < _problem.Observed.Height; y++)
        {
            token.ThrowIfCancellationRequested();
            AddVariation(y);
        }
    }

    /// <returns>The RMS of the gradient.</returns>
    private double Descend()
    {
        // One over the largest curvature is the longest step that is sure to descend.
        double weights = _problem.Stencil.Directions.Sum(way => _isotropic ? 1 : way.Weight);
        double step = 1 / (DataCurvature + (4 * _problem.Beta * weights));
        double squares = 0;
        for (int pixel = 0; pixel < _values.Length; pixel++)
        {
            squares += _gradient[pixel] * _gradient[pixel];
            _values[pixel] -= step * _gradient[pixel];
        }

        return Math.Sqrt(squares / _values.Length);
    }

    [MethodImpl(Jit.Hot)]
    private void AddVariation(int y)
    {
        Plane plane = _problem.Observed;
        Direction[] directions = _problem.Stencil.Directions;
        Span<double> differences = stackalloc double[directions.Length];
        for (int x = 0, pixel = y * plane.Width; x < plane.Width; x++, pixel++)
        {
            double squares = 0;
            for (int index = 0; index < directions.Length; index++)
            {
                Direction way = directions[index];
                bool inside = (uint)(x + way.X) < plane.Width && y + way.Y < plane.Height;
                differences[index] = inside ? _values[pixel + way.Offset(plane)] - _values[pixel] : 0;
                squares += differences[index] * differences[index];
            }

            for (int index = 0; index < directions.Length; index++)
            {
                double difference = differences[index];
                if (difference == 0)
                    continue;
                double factor = _isotropic
                    ? 1 / Math.Sqrt(squares + 1)
                    : directions[index].Weight / Math.Sqrt((difference * difference) + 1);
                double pull = _problem.Beta * difference * factor;
                _gradient[pixel] -= pull;
                _gradient[pixel + directions[index].Offset(plane)] += pull;
            }
        }
    }
}
