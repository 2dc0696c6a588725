using System.Numerics;
using System.Runtime.CompilerServices;
using static TvDenoise.Solver.Iterative.DualField;

namespace TvDenoise.Solver.Iterative;

/// <summary>Chambolle's schemes on the dual of the L2 problem: (10) and (13), (11) and (14), and the latter with Nesterov's momentum.</summary>
/// <remarks>
/// Components that share one norm form a group: each on its own in the anisotropic schemes, and all directions of all
/// channels together in the isotropic ones.
/// </remarks>
internal sealed unsafe class DualMethod
{
    /// <summary>The paper's time step for two directions. With momentum, ripples grow from 1/6 on, not from 1/4.</summary>
    private const float PlainStep = 0.249f, MomentumStep = 0.15f;

    /// <summary>Nesterov's sequence starts at 1, which wastes the first steps: the field has far to go in one direction.</summary>
    private const double FirstPace = 3;

    private readonly DualField _field;
    private readonly MethodOptions _options;
    private readonly Workers _workers;
    private readonly float[]?[] _norms;
    private readonly float[] _radii;
    private readonly float _step;
    private readonly int _bands;

    private DualMethod(DualField field, double beta, MethodOptions options, Workers workers)
    {
        (_field, _options, _workers) = (field, options, workers);
        _norms = new float[workers.Count][];

        // Kept within what floats can square. Nothing changes beyond either end.
        float lambda = (float)Math.Clamp(beta / 2, 1e-12, 1e12);
        _radii = options.Isotropic ? [lambda] : Array.ConvertAll(field.Directions, direction => lambda * (float)direction.Weight);
        _step = (options.Method == TvMethod.AcceleratedGradient ? MomentumStep : PlainStep) * 2 / field.Directions.Length;
        _bands = Math.Clamp(Math.Min(field.Rows / 8, (int)((long)field.Rows * field.Stride / 32768)), 1, 4 * workers.Count);
    }

    /// <summary>Solves one plane or, when isotropic, several under one coupled norm.</summary>
    public static Solution[] Solve(IReadOnlyList<Problem> problems, IReadOnlyList<Plane> results, MethodOptions options, Workers workers)
    {
        bool accelerated = options.Method == TvMethod.AcceleratedGradient;
        using var field = new DualField([.. problems.Select(problem => problem.Observed)], problems[0].Stencil.Directions, accelerated, workers);
        var method = new DualMethod(field, problems[0].Beta, options, workers);
        double pace = FirstPace, bound, samples = (double)results[0].Count * results.Count;
        int done = 0;
        do
        {
            // The bound costs as much as a step, so it is not taken after each one.
            for (int end = Math.Min(options.IterationLimit, done + Math.Max(done == 0 && accelerated ? 12 : 8, done / 8)); done < end; done++)
            {
                double next = (1 + Math.Sqrt(1 + (4 * pace * pace))) / 2;
                method.Step(accelerated ? (float)((pace - 1) / next) : 0);
                pace = next;
            }

            bound = Math.Sqrt(Math.Max(0, method.Gap()) / samples);
        }
        while (bound >= options.Tolerance && done < options.IterationLimit);

        workers.ForRows(field.Rows, field.Stride, (first, end) =>
        {
            for (int channel = 0; channel < results.Count; channel++)
            {
                for (int row = first; row < end; row++)
                    field.Write(channel, row, results[channel]);
            }
        });
        return [.. results.Select(result => new Solution(result, false, done) { ErrorBound = bound, RanOutOfIterations = bound >= options.Tolerance })];
    }

    private void Step(float momentum) => Sweep(_field.Ahead, (row, norms) =>
    {
        if (_options is { Isotropic: true, Method: not TvMethod.FixedPoint } && _field.Channels == 1)
        {
            ProjectPairs(row, momentum);
            return;
        }

        for (int group = 0; group < _radii.Length; group++)
            StepRow(row, group, momentum, norms);
    });

    /// <summary>Chambolle's (12) with the lambda that it lacks in print: lambda (J(w) - (xi, grad w)) is at least |w - solution|^2.</summary>
    private double Gap()
    {
        var gaps = new double[_field.Rows];
        Sweep(_field.Dual, (row, norms) =>
        {
            for (int group = 0; group < _radii.Length; group++)
                gaps[row] += GapOfRow(row, group, norms);
        });
        return gaps.Sum();
    }

    /// <summary>Visits each row once w is known for it and for the rows below, all from the field as it was before the sweep.</summary>
    private void Sweep(float* field, Action<int, float[]> visit)
    {
        int reach = _field.Reach;
        for (int band = 0; band < _bands; band++)
        {
            for (int row = Seam(band); row < Math.Min(Seam(band) + reach, _field.Rows); row++)
                _field.FindPrimal(field, row);
        }

        _workers.For(_bands, (band, slot) =>
        {
            float[] norms = _norms[slot] ??= new float[_field.Stride];
            for (int row = Seam(band), end = Seam(band + 1); row < end; row++)
            {
                if (row + reach < end)
                    _field.FindPrimal(field, row + reach);
                visit(row, norms);
            }
        });

        int Seam(int band) => (int)((long)_field.Rows * band / _bands);
    }

    /// <summary>Scheme (11) on one plane, the case for photographs: its one group of two components fits in registers.</summary>
    [MethodImpl(Jit.Hot)]
    private void ProjectPairs(int row, float momentum)
    {
        DualField field = _field;
        nint stride = field.Stride, second = (nint)(field.Component(0, 1, row) - field.Component(0, 0, row));
        float* w = field.Primal(0, row), across = field.Mask(0, row), down = field.Mask(1, row);
        float* dual = field.Dual + field.Component(0, 0, row), ahead = field.Ahead + field.Component(0, 0, row);
        Vector<float> step = new(_step), radius = new(_radii[0]), carry = new(momentum);
        for (nint x = 0, y = second; x < stride; x += Lanes.Count, y += Lanes.Count)
        {
            Vector<float> p = At(ahead + x) + (step * At(across + x) * (At(w + x + 1) - At(w + x)));
            Vector<float> q = At(ahead + y) + (step * At(down + x) * (At(w + stride + x) - At(w + x)));
            Vector<float> shrink = radius / Larger(Vector.SquareRoot((p * p) + (q * q)), radius);
            (p, q) = (p * shrink, q * shrink);
            At(ahead + x) = p + (carry * (p - At(dual + x)));
            At(ahead + y) = q + (carry * (q - At(dual + y)));
            At(dual + x) = p;
            At(dual + y) = q;
        }
    }

    /// <summary>Floats of one sign order as their bits do, and the integer maximum has no NaN to handle.</summary>
    [MethodImpl(Jit.Inline)]
    private static Vector<float> Larger(Vector<float> a, Vector<float> b) => Vector.AsVectorSingle(Vector.Max(Vector.AsVectorInt32(a), Vector.AsVectorInt32(b)));

    [MethodImpl(Jit.Hot)]
    private void StepRow(int row, int group, float momentum, float[] scratch)
    {
        DualField field = _field;
        int endDirection = _options.Isotropic ? field.Directions.Length : group + 1;
        bool fixedPoint = _options.Method == TvMethod.FixedPoint;
        Vector<float> step = new(_step), radius = new(_radii[group]), carry = new(momentum);
        nint stride = field.Stride;
        Array.Clear(scratch, 0, scratch.Length);
        fixed (float* norms = scratch)
        {
            for (int channel = 0; channel < field.Channels; channel++)
            {
                for (int direction = group; direction < endDirection; direction++)
                {
                    float* w = field.Primal(channel, row), next = w + field.Offset(direction), mask = field.Mask(direction, row);
                    float* ahead = field.Ahead + field.Component(channel, direction, row);
                    for (nint x = 0; x < stride; x += Lanes.Count)
                    {
                        Vector<float> move = step * At(mask + x) * (At(next + x) - At(w + x)), moved = At(ahead + x) + move;
                        Vector<float> measured = fixedPoint ? move : moved;
                        At(ahead + x) = moved;
                        At(norms + x) += measured * measured;
                    }
                }
            }

            for (nint x = 0; x < stride; x += Lanes.Count)
            {
                Vector<float> norm = Vector.SquareRoot(At(norms + x));
                At(norms + x) = radius / (fixedPoint ? radius + norm : Larger(norm, radius));
            }

            for (int channel = 0; channel < field.Channels; channel++)
            {
                for (int direction = group; direction < endDirection; direction++)
                {
                    long start = field.Component(channel, direction, row);
                    float* dual = field.Dual + start, ahead = field.Ahead + start;
                    for (nint x = 0; x < stride; x += Lanes.Count)
                    {
                        Vector<float> projected = At(ahead + x) * At(norms + x);
                        At(ahead + x) = projected + (carry * (projected - At(dual + x)));
                        At(dual + x) = projected;
                    }
                }
            }
        }
    }

    [MethodImpl(Jit.Hot)]
    private double GapOfRow(int row, int group, float[] scratch)
    {
        DualField field = _field;
        nint stride = field.Stride;
        Array.Clear(scratch, 0, scratch.Length);
        Span<float> pairings = stride <= 8192 ? stackalloc float[(int)stride] : new float[stride];
        fixed (float* norms = scratch, paired = pairings)
        {
            for (int channel = 0; channel < field.Channels; channel++)
            {
                for (int direction = group; direction < (_options.Isotropic ? field.Directions.Length : group + 1); direction++)
                {
                    float* w = field.Primal(channel, row), next = w + field.Offset(direction), mask = field.Mask(direction, row);
                    float* dual = field.Dual + field.Component(channel, direction, row);
                    for (nint x = 0; x < stride; x += Lanes.Count)
                    {
                        Vector<float> gradient = At(mask + x) * (At(next + x) - At(w + x));
                        At(norms + x) += gradient * gradient;
                        At(paired + x) += gradient * At(dual + x);
                    }
                }
            }

            // Subtracted pixel by pixel: the two sums are far larger than their difference.
            Vector<float> gap = Vector<float>.Zero;
            for (nint x = 0; x < stride; x += Lanes.Count)
                gap += Vector.Abs((Vector.SquareRoot(At(norms + x)) * _radii[group]) - At(paired + x));
            return Vector.Dot(gap, Vector<float>.One);
        }
    }
}
