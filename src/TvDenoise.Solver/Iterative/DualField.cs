using System.Numerics;
using System.Runtime.CompilerServices;

namespace TvDenoise.Solver.Iterative;

/// <summary>The arrays of Chambolle's dual problem, in padded rows of floats. The field held is p = lambda * xi.</summary>
internal sealed unsafe class DualField : IDisposable
{
    // Values are held about mid-grey, where floats are twice as fine.
    private const float MidGrey = 128;

    private readonly Workspace _workspace;
    private readonly IReadOnlyList<Plane> _planes;
    private readonly float* _observed;
    private readonly float* _primal;
    private readonly float* _masks;
    private readonly long _size;

    public DualField(IReadOnlyList<Plane> planes, Direction[] directions, bool momentum, Workers workers)
    {
        (_planes, Directions) = (planes, directions);
        Reach = directions.Max(direction => direction.Y);
        Stride = (planes[0].Width + 2 + Lanes.Count - 1) & -Lanes.Count;
        _size = (long)Stride * (Rows + (2 * (Reach + 1)));
        long primal = _size * planes.Count, dual = primal * directions.Length, masks = (long)Stride * (directions.Length + 1);
        _workspace = Workspace.Rent(sizeof(float) * ((2 * primal) + (momentum ? 2 * dual : dual) + masks));
        _observed = _workspace.Take<float>(primal);
        _primal = _workspace.Take<float>(primal);
        Dual = _workspace.Take<float>(dual);
        Ahead = momentum ? _workspace.Take<float>(dual) : Dual;
        _masks = _workspace.Take<float>(masks);
        new Span<float>(_masks, (int)masks).Clear();
        for (int index = 0; index < directions.Length; index++)
        {
            var (first, end) = directions[index].Columns(planes[0]);
            new Span<float>(_masks + (index * Stride) + first, Math.Max(0, end - first)).Fill(1);
        }

        workers.ForRows(Rows + (2 * (Reach + 1)), Stride, (first, end) => Load(first - Reach - 1, end - Reach - 1));
    }

    public Direction[] Directions { get; }

    public int Channels => _planes.Count;

    public int Rows => _planes[0].Height;

    /// <summary>A whole number of vectors, with room for the widest step beyond the last column.</summary>
    public int Stride { get; }

    public int Reach { get; }

    public float* Dual { get; }

    /// <summary>Where momentum expects the field to go. Without momentum, the field itself.</summary>
    public float* Ahead { get; }

    [MethodImpl(Jit.Inline)]
    public static ref Vector<float> At(float* place) => ref *(Vector<float>*)place;

    [MethodImpl(Jit.Inline)]
    public float* Primal(int channel, int row) => _primal + Index(channel, row);

    /// <summary>Where a row of one component starts in <see cref="Dual"/> and in <see cref="Ahead"/>.</summary>
    [MethodImpl(Jit.Inline)]
    public long Component(int channel, int direction, int row) => Index((channel * Directions.Length) + direction, row);

    [MethodImpl(Jit.Inline)]
    public int Offset(int direction) => Directions[direction].X + (Directions[direction].Y * Stride);

    /// <summary>1 where a row's pixel has a neighbour this way, and 0 elsewhere.</summary>
    [MethodImpl(Jit.Inline)]
    public float* Mask(int direction, int row) => _masks + ((long)Stride * (row + Directions[direction].Y < Rows ? direction : Directions.Length));

    /// <summary>w = g + div p, for one row.</summary>
    [MethodImpl(Jit.Hot)]
    public void FindPrimal(float* field, int row)
    {
        nint stride = Stride;
        for (int channel = 0; channel < Channels; channel++)
        {
            float* w = Primal(channel, row), sum = _observed + Index(channel, row);
            for (int direction = 0; direction < Directions.Length; direction += 2, sum = w)
            {
                float* p = field + Component(channel, direction, row), q = field + Component(channel, direction + 1, row);
                float* pBehind = p - Offset(direction), qBehind = q - Offset(direction + 1);
                for (nint x = 0; x < stride; x += Lanes.Count)
                    At(w + x) = At(sum + x) + (At(p + x) - At(pBehind + x) + (At(q + x) - At(qBehind + x)));
            }
        }
    }

    /// <summary>Rounds a row of w to the nearest levels.</summary>
    [MethodImpl(Jit.Hot)]
    public void Write(int channel, int row, Plane result)
    {
        float* w = Primal(channel, row);
        float scale = (float)(1 / result.Step), offset = (MidGrey * scale) + 0.5f, last = result.Levels - 1;
        fixed (int* levels = result.Row(row))
        {
            nint x = 0;
            for (nint whole = Lanes.Whole(result.Width); x < whole; x += Lanes.Count)
                Lanes.Store(levels + x, Lanes.Clamp(Vector.ConvertToInt32((At(w + x) * scale) + new Vector<float>(offset)), Vector<int>.Zero, new Vector<int>((int)last)));
            for (; x < result.Width; x++)
                levels[x] = Math.Clamp((int)((w[x] * scale) + offset), 0, (int)last);
        }
    }

    public void Dispose() => _workspace.Dispose();

    [MethodImpl(Jit.Inline)]
    private long Index(int array, int row) => (array * _size) + ((long)Stride * (row + Reach + 1));

    [MethodImpl(Jit.Hot)]
    private void Load(int first, int end)
    {
        int length = (end - first) * Stride;
        for (int channel = 0; channel < Channels; channel++)
        {
            new Span<float>(_observed + Index(channel, first), length).Clear();
            new Span<float>(Primal(channel, first), length).Clear();
            for (int direction = 0; direction < Directions.Length; direction++)
            {
                new Span<float>(Dual + Component(channel, direction, first), length).Clear();
                new Span<float>(Ahead + Component(channel, direction, first), length).Clear();
            }

            for (int row = Math.Max(first, 0); row < Math.Min(end, Rows); row++)
                LoadRow(_planes[channel], row, _observed + Index(channel, row));
        }
    }

    [MethodImpl(Jit.Hot)]
    private static void LoadRow(Plane plane, int row, float* g)
    {
        float step = (float)plane.Step;
        fixed (int* levels = plane.Row(row))
        {
            nint x = 0;
            for (nint whole = Lanes.Whole(plane.Width); x < whole; x += Lanes.Count)
                At(g + x) = (Vector.ConvertToSingle(Lanes.Load(levels + x)) * step) - new Vector<float>(MidGrey);
            for (; x < plane.Width; x++)
                g[x] = (levels[x] * step) - MidGrey;
        }
    }
}
