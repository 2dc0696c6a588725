using System.Runtime.CompilerServices;

namespace TvDenoise.Imaging;

/// <summary>A noise map laid over a page, in the squared levels of one colour axis.</summary>
internal sealed class VarianceGrid
{
    private const int CellSide = 8;

    private readonly int _columns;
    private readonly int _rows;
    private readonly float[] _cells;

    /// <param name="smooth">The denoised page, whose brightness at one pixel speaks for a cell.</param>
    /// <param name="scale">What turns the map's variances into squared levels.</param>
    public VarianceGrid(QuantizedPage smooth, NoiseMap map, double scale, Workers workers)
    {
        Page page = smooth.Page;
        _columns = (page.Width + CellSide - 1) / CellSide;
        _rows = (page.Height + CellSide - 1) / CellSide;
        _cells = new float[_columns * _rows];
        workers.ForRows(_rows, _columns, (first, end) =>
        {
            for (int cell = first * _columns; cell < end * _columns; cell++)
                _cells[cell] = (float)Math.Min(scale * map.At(SiteOf(cell, smooth)), float.MaxValue);
        });
    }

    /// <summary>At a pixel, or at the nearest one within the page.</summary>
    public float At(int x, int y)
    {
        int column = Math.Clamp(x / CellSide, 0, _columns - 1);
        int row = Math.Clamp(y / CellSide, 0, _rows - 1);
        return _cells[(row * _columns) + column];
    }

    /// <summary>Over a square whose side is a whole number of cells.</summary>
    public float MeanIn(int left, int top, int side)
    {
        float sum = 0;
        for (int y = CellSide / 2; y < side; y += CellSide)
        {
            for (int x = CellSide / 2; x < side; x += CellSide)
                sum += At(left + x, top + y);
        }

        return sum * CellSide * CellSide / (side * side);
    }

    [MethodImpl(Jit.Hot)]
    private Site SiteOf(int cell, QuantizedPage smooth)
    {
        Page page = smooth.Page;
        int x = Math.Min((cell % _columns * CellSide) + (CellSide / 2), page.Width - 1);
        int y = Math.Min((cell / _columns * CellSide) + (CellSide / 2), page.Height - 1);
        Span<double> colors = stackalloc double[smooth.Colors.Length];
        for (int color = 0; color < colors.Length; color++)
            colors[color] = smooth.Colors[color][(y * page.Width) + x] * Page.White / page.Type.MaxLevel;
        return Site.Of((double)x / page.Width, (double)y / page.Height, colors);
    }
}
