using System.Numerics;
using System.Runtime.CompilerServices;
using static TvDenoise.Solver.Iterative.DualField;

namespace TvDenoise.Solver.Iterative;

/// <summary>A step of a dual scheme, and the duality gap, for one row.</summary>
/// <remarks>
/// Components that share one norm form a group: each on its own in the anisotropic schemes,
/// and all directions of all channels together in the isotropic ones.
/// </remarks>
internal sealed unsafe class DualKernel
{
    /// <summary>The paper's time step for two directions. Ripples grow from 1/4 on.</summary>
    private const float PlainStep = 0.249f;

    /// <summary>With momentum they grow from 1/6 on.</summary>
    private const float MomentumStep = 0.15f;

    // Within what floats can square. Nothing changes beyond either end.
    private const double LeastLambda = 1e-12;
    private const double LargestLambda = 1e12;

    private readonly DualField _field;
    private readonly bool _isotropic;
    private readonly bool _fixedPoint;
    private readonly float[] _radii;
    private readonly float _step;

    public DualKernel(DualField field, double beta, MethodOptions options)
    {
        _field = field;
        _isotropic = options.Isotropic;
        _fixedPoint = options.Method == TvMethod.FixedPoint;
        float lambda = (float)Math.Clamp(beta / 2, LeastLambda, LargestLambda);
        _radii = _isotropic
            ? [lambda]
            : Array.ConvertAll(field.Directions, direction => lambda * (float)direction.Weight);
        float step = options.Method == TvMethod.AcceleratedGradient ? MomentumStep : PlainStep;
        _step = step * 2 / field.Directions.Length;
    }

    public int ScratchLength => 2 * _field.Stride;

    public void Step(int row, float momentum, float[] scratch)
    {
        if (_isotropic && !_fixedPoint && _field.Channels == 1)
        {
            ProjectPairs(row, momentum);
            return;
        }

        fixed (float* norms = scratch)
        {
            for (int group = 0; group < _radii.Length; group++)
            {
                Array.Clear(scratch, 0, _field.Stride);
                Ascend(row, group, norms);
                Shrink(row, group, momentum, norms);
            }
        }
    }

    public double Gap(int row, float[] scratch)
    {
        double gap = 0;
        fixed (float* norms = scratch)
        {
            for (int group = 0; group < _radii.Length; group++)
            {
                Array.Clear(scratch, 0, scratch.Length);
                gap += GapOfGroup(row, group, norms, norms + _field.Stride);
            }
        }

        return gap;
    }

    /// <summary>Floats of one sign order as their bits do, and integers have no NaN to handle.</summary>
    [MethodImpl(Jit.Inline)]
    private static Vector<float> Larger(Vector<float> a, Vector<float> b) =>
        Vector.AsVectorSingle(Vector.Max(Vector.AsVectorInt32(a), Vector.AsVectorInt32(b)));

    /// <summary>A group's directions start at its own number, and end here.</summary>
    private int EndDirection(int group) => _isotropic ? _field.Directions.Length : group + 1;

    /// <summary>Scheme (11) on one plane, whose one group of two components fits in registers.</summary>
    [MethodImpl(Jit.Hot)]
    private void ProjectPairs(int row, float momentum)
    {
        DualField field = _field;
        nint stride = field.Stride;
        long start = field.Component(0, 0, row);
        var second = (nint)(field.Component(0, 1, row) - start);
        float* w = field.Primal(0, row);
        float* across = field.Mask(0, row);
        float* down = field.Mask(1, row);
        float* dual = field.Dual + start;
        float* ahead = field.Ahead + start;
        var step = new Vector<float>(_step);
        var radius = new Vector<float>(_radii[0]);
        var carry = new Vector<float>(momentum);
        for (nint x = 0, y = second; x < stride; x += Lanes.Count, y += Lanes.Count)
        {
            Vector<float> p = At(ahead + x) + (step * At(across + x) * (At(w + x + 1) - At(w + x)));
            Vector<float> q = At(ahead + y) + (step * At(down + x) * (At(w + stride + x) - At(w + x)));
            Vector<float> shrink = radius / Larger(Vector.SquareRoot((p * p) + (q * q)), radius);
            p *= shrink;
            q *= shrink;
            At(ahead + x) = p + (carry * (p - At(dual + x)));
            At(ahead + y) = q + (carry * (q - At(dual + y)));
            At(dual + x) = p;
            At(dual + y) = q;
        }
    }

    /// <summary>Moves a group along the gradient of w, and adds up the squares for its norm.</summary>
    [MethodImpl(Jit.Hot)]
    private void Ascend(int row, int group, float* squares)
    {
        var step = new Vector<float>(_step);
        bool fixedPoint = _fixedPoint;
        nint stride = _field.Stride;
        for (int channel = 0; channel < _field.Channels; channel++)
        {
            for (int direction = group; direction < EndDirection(group); direction++)
            {
                float* w = _field.Primal(channel, row);
                float* next = w + _field.Offset(direction);
                float* mask = _field.Mask(direction, row);
                float* ahead = _field.Ahead + _field.Component(channel, direction, row);
                for (nint x = 0; x < stride; x += Lanes.Count)
                {
                    Vector<float> move = step * At(mask + x) * (At(next + x) - At(w + x));
                    Vector<float> moved = At(ahead + x) + move;
                    Vector<float> measured = fixedPoint ? move : moved;
                    At(ahead + x) = moved;
                    At(squares + x) += measured * measured;
                }
            }
        }
    }

    /// <summary>Brings a group back within its radius, and looks ahead by the momentum.</summary>
    [MethodImpl(Jit.Hot)]
    private void Shrink(int row, int group, float momentum, float* squares)
    {
        var radius = new Vector<float>(_radii[group]);
        var carry = new Vector<float>(momentum);
        nint stride = _field.Stride;
        float* factors = squares;
        for (nint x = 0; x < stride; x += Lanes.Count)
        {
            Vector<float> norm = Vector.SquareRoot(At(squares + x));
            At(factors + x) = radius / (_fixedPoint ? radius + norm : Larger(norm, radius));
        }

        for (int channel = 0; channel < _field.Channels; channel++)
        {
            for (int direction = group; direction < EndDirection(group); direction++)
            {
                long start = _field.Component(channel, direction, row);
                float* dual = _field.Dual + start;
                float* ahead = _field.Ahead + start;
                for (nint x = 0; x < stride; x += Lanes.Count)
                {
                    Vector<float> projected = At(ahead + x) * At(factors + x);
                    At(ahead + x) = projected + (carry * (projected - At(dual + x)));
                    At(dual + x) = projected;
                }
            }
        }
    }

    [MethodImpl(Jit.Hot)]
    private double GapOfGroup(int row, int group, float* squares, float* products)
    {
        nint stride = _field.Stride;
        for (int channel = 0; channel < _field.Channels; channel++)
        {
            for (int direction = group; direction < EndDirection(group); direction++)
            {
                float* w = _field.Primal(channel, row);
                float* next = w + _field.Offset(direction);
                float* mask = _field.Mask(direction, row);
                float* dual = _field.Dual + _field.Component(channel, direction, row);
                for (nint x = 0; x < stride; x += Lanes.Count)
                {
                    Vector<float> gradient = At(mask + x) * (At(next + x) - At(w + x));
                    At(squares + x) += gradient * gradient;
                    At(products + x) += gradient * At(dual + x);
                }
            }
        }

        // Subtracted pixel by pixel: the two sums are far larger than their difference.
        Vector<float> gap = Vector<float>.Zero;
        for (nint x = 0; x < stride; x += Lanes.Count)
            gap += Vector.Abs((Vector.SquareRoot(At(squares + x)) * _radii[group]) - At(products + x));
        return Vector.Dot(gap, Vector<float>.One);
    }
}
