using System.Runtime.CompilerServices;

namespace TvDenoise.Imaging;

/// <summary>Small squares laid over a page, for what changes slowly from pixel to pixel.</summary>
internal readonly struct CellGrid(int width, int height)
{
    public const int Side = 8;

    private readonly int _columns = (width + Side - 1) / Side;
    private readonly int _rows = (height + Side - 1) / Side;

    /// <summary>The cell of a pixel, or of the nearest one within the page.</summary>
    [MethodImpl(Jit.Inline)]
    public int At(int x, int y) =>
        (Math.Clamp(y / Side, 0, _rows - 1) * _columns) + Math.Clamp(x / Side, 0, _columns - 1);

    /// <summary>A value for each cell, from the x and y of its middle.</summary>
    /// <param name="cost">Of one value, in pixels.</param>
    public T[] Fill<T>(Func<int, int, T> valueAt, int cost, Workers workers)
    {
        int columns = _columns;
        var cells = new T[columns * _rows];
        workers.ForRows(_rows, columns * cost, (first, end) =>
        {
            for (int cell = first * columns; cell < end * columns; cell++)
                cells[cell] = valueAt((cell % columns * Side) + (Side / 2), (cell / columns * Side) + (Side / 2));
        });
        return cells;
    }
}
