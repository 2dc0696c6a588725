using System.Runtime.CompilerServices;

namespace TvDenoise.Imaging;

/// <summary>A noise map laid over a page, in the squared levels of one colour axis.</summary>
internal sealed class VarianceGrid
{
    private readonly CellGrid _grid;
    private readonly float[] _cells;

    /// <param name="smooth">The denoised page, whose brightness at one pixel speaks for a cell.</param>
    /// <param name="scale">What turns the map's variances into squared levels.</param>
    public VarianceGrid(CellGrid grid, QuantizedPage smooth, NoiseMap map, double scale, Workers workers)
    {
        float Variance(int x, int y) => (float)Math.Min(scale * map.At(SiteOf(x, y, smooth)), float.MaxValue);
        _grid = grid;
        _cells = grid.Fill(Variance, cost: 1, workers);
    }

    /// <summary>At a pixel, or at the nearest one within the page.</summary>
    public float At(int x, int y) => _cells[_grid.At(x, y)];

    /// <summary>Over a square whose side is a whole number of cells.</summary>
    public float MeanIn(int left, int top, int side)
    {
        double sum = 0;
        for (int y = CellGrid.Side / 2; y < side; y += CellGrid.Side)
        {
            for (int x = CellGrid.Side / 2; x < side; x += CellGrid.Side)
                sum += At(left + x, top + y);
        }

        return (float)(sum * CellGrid.Side * CellGrid.Side / (side * side));
    }

    [MethodImpl(Jit.Hot)]
    private static Site SiteOf(int x, int y, QuantizedPage smooth)
    {
        Page page = smooth.Page;
        x = Math.Min(x, page.Width - 1);
        y = Math.Min(y, page.Height - 1);
        Span<double> colors = stackalloc double[smooth.Colors.Length];
        for (int color = 0; color < colors.Length; color++)
            colors[color] = smooth.Colors[color][(y * page.Width) + x] * Page.White / page.Type.MaxLevel;
        return Site.Of((double)x / page.Width, (double)y / page.Height, colors);
    }
}
