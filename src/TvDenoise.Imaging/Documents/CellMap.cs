using System.Runtime.CompilerServices;

namespace TvDenoise.Imaging.Documents;

/// <summary>One number for each square cell of a page, for what changes slowly across it.</summary>
internal sealed class CellMap
{
    /// <summary>The cells that <see cref="AddNeighbors"/> adds up.</summary>
    public const int Neighborhood = 9;

    /// <summary>A cell is sampled at this many places along each side.</summary>
    private const int SamplesEachWay = 8;

    private readonly int _columns;
    private readonly int _rows;

    /// <param name="size">The side of a cell, in pixels.</param>
    public CellMap(Raster page, int size)
    {
        Size = size;
        _columns = (page.Width + size - 1) / size;
        _rows = (page.Height + size - 1) / size;
        Values = new float[_columns * _rows];
    }

    public int Size { get; }

    public float[] Values { get; private set; }

    /// <summary>That of the cell which holds a pixel.</summary>
    public ref float this[int x, int y]
    {
        [MethodImpl(Jit.Inline)]
        get => ref Values[(y / Size * _columns) + (x / Size)];
    }

    /// <summary>Sums up each cell of a raster from a sample of it, which comes in rising order.</summary>
    public static CellMap Of(Raster raster, int size, Func<float[], float> summary, Workers workers)
    {
        var map = new CellMap(raster, size);
        workers.For(map._rows, row =>
        {
            var sample = new float[SamplesEachWay * SamplesEachWay];
            for (int column = 0; column < map._columns; column++)
            {
                map.Sample(raster, column, row, sample);
                Array.Sort(sample);
                map.Values[(row * map._columns) + column] = summary(sample);
            }
        });
        return map;
    }

    /// <summary>The same map with smaller cells, interpolated between the centres of its own.</summary>
    [MethodImpl(Jit.Hot)]
    public CellMap Refine(Raster page, int size)
    {
        var fine = new CellMap(page, size);
        for (int cell = 0; cell < fine.Values.Length; cell++)
        {
            int row = Math.DivRem(cell, fine._columns, out int column);
            fine.Values[cell] = Between((column + 0.5f) * size / Size, (row + 0.5f) * size / Size);
        }

        return fine;
    }

    /// <summary>Gives each cell the sum of itself and the eight around it. At the border, some count twice.</summary>
    [MethodImpl(Jit.Hot)]
    public void AddNeighbors()
    {
        foreach (var (right, down) in new[] { (1, 0), (0, 1) })
        {
            var sums = new float[Values.Length];
            for (int cell = 0; cell < sums.Length; cell++)
            {
                int row = Math.DivRem(cell, _columns, out int column);
                sums[cell] = At(column - right, row - down) + Values[cell] + At(column + right, row + down);
            }

            Values = sums;
        }
    }

    public CellMap Map(Converter<float, float> change)
    {
        var map = (CellMap)MemberwiseClone();
        map.Values = Array.ConvertAll(Values, change);
        return map;
    }

    /// <summary>At a place that is counted in cells.</summary>
    [MethodImpl(Jit.Inline)]
    private float Between(float across, float down)
    {
        int right = (int)(across + 0.5f);
        int below = (int)(down + 0.5f);
        float toRight = across + 0.5f - right;
        float upper = At(right - 1, below - 1) + (toRight * (At(right, below - 1) - At(right - 1, below - 1)));
        float lower = At(right - 1, below) + (toRight * (At(right, below) - At(right - 1, below)));
        return upper + ((down + 0.5f - below) * (lower - upper));
    }

    [MethodImpl(Jit.Inline)]
    private float At(int column, int row) =>
        Values[(Math.Clamp(row, 0, _rows - 1) * _columns) + Math.Clamp(column, 0, _columns - 1)];

    /// <summary>
    /// The last cells are moved in to stay whole. The places are sheared, so that no rule meets a whole line of them.
    /// </summary>
    [MethodImpl(Jit.Hot)]
    private void Sample(Raster raster, int column, int row, float[] sample)
    {
        int width = Math.Min(Size, raster.Width);
        int height = Math.Min(Size, raster.Height);
        int left = Math.Min(column * Size, raster.Width - width);
        int top = Math.Min(row * Size, raster.Height - height);
        for (int index = 0; index < sample.Length; index++)
        {
            int transposed = (index % SamplesEachWay * SamplesEachWay) + (index / SamplesEachWay);
            int x = left + (transposed * width / sample.Length);
            sample[index] = raster[x, top + (index * height / sample.Length)];
        }
    }
}
