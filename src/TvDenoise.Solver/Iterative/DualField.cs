using System.Numerics;
using System.Runtime.CompilerServices;

namespace TvDenoise.Solver.Iterative;

/// <summary>The arrays of Chambolle's dual problem, in padded rows of floats.</summary>
/// <remarks>The field held is p = lambda * xi.</remarks>
internal sealed unsafe class DualField : IDisposable
{
    // Values are held about mid-grey, where floats are twice as fine.
    private const float MidGrey = 128;

    /// <summary>The most columns between two neighbours.</summary>
    private const int WidestStep = 2;

    private readonly Workspace _workspace;
    private readonly IReadOnlyList<Plane> _planes;
    private readonly float* _observed;
    private readonly float* _primal;
    private readonly float* _masks;
    private readonly long _size;

    /// <summary>Only takes the memory. What can be cancelled waits for <see cref="Load"/>.</summary>
    public DualField(IReadOnlyList<Plane> planes, Direction[] directions, bool momentum)
    {
        _planes = planes;
        Directions = directions;
        Reach = directions.Max(direction => direction.Y);
        Stride = (planes[0].Width + WidestStep + Lanes.Count - 1) & -Lanes.Count;
        _size = (long)Stride * (Rows + (2 * BorderRows));
        long primal = _size * planes.Count;
        long dual = primal * directions.Length;
        _workspace = Workspace.Rent(
            (2 * Arena.BytesFor<float>(primal))
            + ((momentum ? 2 : 1) * Arena.BytesFor<float>(dual))
            + Arena.BytesFor<float>(MaskCount));

        Arena arena = _workspace.Arena;
        _observed = arena.Take<float>(primal);
        _primal = arena.Take<float>(primal);
        Dual = arena.Take<float>(dual);
        Ahead = momentum ? arena.Take<float>(dual) : Dual;
        _masks = arena.Take<float>(MaskCount);
    }

    public Direction[] Directions { get; }

    public int Channels => _planes.Count;

    public int Rows => _planes[0].Height;

    /// <summary>A whole number of vectors, with room for the widest step beyond the row.</summary>
    public int Stride { get; }

    public int Reach { get; }

    public float* Dual { get; }

    /// <summary>Where momentum expects the field to go. Without momentum, the field itself.</summary>
    public float* Ahead { get; }

    private int BorderRows => Reach + 1;

    /// <summary>A row for each direction, and one of zeros.</summary>
    private long MaskCount => (long)Stride * (Directions.Length + 1);

    [MethodImpl(Jit.Inline)]
    public static ref Vector<float> At(float* place) => ref *(Vector<float>*)place;

    /// <summary>Reads the planes, and sets the field to zero.</summary>
    public void Load(Workers workers)
    {
        new Span<float>(_masks, (int)MaskCount).Clear();
        for (int index = 0; index < Directions.Length; index++)
        {
            var (first, end) = Directions[index].Columns(_planes[0]);
            new Span<float>(_masks + (index * Stride) + first, Math.Max(0, end - first)).Fill(1);
        }

        workers.ForRows(Rows + (2 * BorderRows), Stride, (first, end) =>
            LoadRows(first - BorderRows, end - BorderRows));
    }

    /// <summary>Rounds w to the nearest levels.</summary>
    public void Write(IReadOnlyList<Plane> results, Workers workers) =>
        workers.ForRows(Rows, Stride, (first, end) =>
        {
            for (int channel = 0; channel < Channels; channel++)
            {
                for (int row = first; row < end; row++)
                    WriteRow(Primal(channel, row), results[channel], row);
            }
        });

    [MethodImpl(Jit.Inline)]
    public float* Primal(int channel, int row) => _primal + Index(channel, row);

    /// <summary>Where a row of one component starts, in the field and ahead of it.</summary>
    [MethodImpl(Jit.Inline)]
    public long Component(int channel, int direction, int row) =>
        Index((channel * Directions.Length) + direction, row);

    [MethodImpl(Jit.Inline)]
    public int Offset(int direction) => Directions[direction].X + (Directions[direction].Y * Stride);

    /// <summary>1 where a row's pixel has a neighbour this way, and 0 elsewhere.</summary>
    [MethodImpl(Jit.Inline)]
    public float* Mask(int direction, int row)
    {
        bool hasNeighbors = row + Directions[direction].Y < Rows;
        return _masks + ((long)Stride * (hasNeighbors ? direction : Directions.Length));
    }

    /// <summary>w = g + div p, for one row.</summary>
    [MethodImpl(Jit.Hot)]
    public void FindPrimal(float* field, int row)
    {
        nint stride = Stride;
        for (int channel = 0; channel < Channels; channel++)
        {
            float* w = Primal(channel, row);
            float* sum = _observed + Index(channel, row);
            for (int direction = 0; direction < Directions.Length; direction += 2)
            {
                float* p = field + Component(channel, direction, row);
                float* q = field + Component(channel, direction + 1, row);
                float* pBehind = p - Offset(direction);
                float* qBehind = q - Offset(direction + 1);
                for (nint x = 0; x < stride; x += Lanes.Count)
                {
                    Vector<float> divergence = At(p + x) - At(pBehind + x) + (At(q + x) - At(qBehind + x));
                    At(w + x) = At(sum + x) + divergence;
                }

                sum = w;
            }
        }
    }

    public void Dispose() => _workspace.Dispose();

    [MethodImpl(Jit.Hot)]
    private static void LoadRow(Plane plane, int row, float* g)
    {
        float step = (float)plane.Step;
        var midGrey = new Vector<float>(MidGrey);
        fixed (int* levels = plane.Row(row))
        {
            nint x = 0;
            for (nint whole = Lanes.Whole(plane.Width); x < whole; x += Lanes.Count)
                At(g + x) = (Vector.ConvertToSingle(Lanes.Load(levels + x)) * step) - midGrey;
            for (; x < plane.Width; x++)
                g[x] = (levels[x] * step) - MidGrey;
        }
    }

    [MethodImpl(Jit.Hot)]
    private static void WriteRow(float* w, Plane result, int row)
    {
        float scale = (float)(1 / result.Step);
        float offset = (MidGrey * scale) + 0.5f;
        int last = result.Levels - 1;
        fixed (int* levels = result.Row(row))
        {
            nint x = 0;
            for (nint whole = Lanes.Whole(result.Width); x < whole; x += Lanes.Count)
            {
                Vector<int> level = Vector.ConvertToInt32((At(w + x) * scale) + new Vector<float>(offset));
                Lanes.Store(levels + x, Lanes.Clamp(level, Vector<int>.Zero, new Vector<int>(last)));
            }

            for (; x < result.Width; x++)
                levels[x] = Math.Clamp((int)((w[x] * scale) + offset), 0, last);
        }
    }

    [MethodImpl(Jit.Inline)]
    private long Index(int array, int row) => (array * _size) + ((long)Stride * (row + BorderRows));

    [MethodImpl(Jit.Hot)]
    private void LoadRows(int first, int end)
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
}
