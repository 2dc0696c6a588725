using System.Runtime.CompilerServices;

namespace TvDenoise.Solver.Exact;

/// <summary>Divides each page into tiles of 32 x 16 pixels, to note where work remains.</summary>
/// <remarks>
/// A strip is a row of tiles. Tiles only choose what is swept: the arrays stay in row order.
/// </remarks>
internal sealed class Tiling
{
    /// <summary>In half a row.</summary>
    public const int Columns = 16;

    public const int Rows = 16;

    public const int Pixels = 2 * Columns * Rows;

    private readonly GridLayout _layout;
    private readonly int[] _stripOfRow;

    public Tiling(GridLayout layout)
    {
        _layout = layout;
        Across = (layout.Columns + Columns - 1) / Columns;
        StripsPerPage = (layout.Height + Rows - 1) / Rows;
        Strips = StripsPerPage * layout.Depth;
        _stripOfRow = new int[layout.Rows];
        for (int strip = 0; strip < Strips; strip++)
            _stripOfRow.AsSpan(FirstRow(strip), FirstRow(strip + 1) - FirstRow(strip)).Fill(strip);
    }

    public int Across { get; }

    public int StripsPerPage { get; }

    public int Strips { get; }

    public int Count => Across * Strips;

    [MethodImpl(Jit.Inline)]
    public int StripOf(int row) => _stripOfRow[row];

    public int FirstRow(int strip)
    {
        int page = Math.DivRem(strip, StripsPerPage, out int inPage);
        return (page * _layout.Height) + (inPage * Rows);
    }

    [MethodImpl(Jit.Inline)]
    public ColumnRange ColumnsOf(int firstTile, int endTile) =>
        new(firstTile * Columns, Math.Min(endTile * Columns, _layout.Columns));

    /// <summary>Marks a tile and those next to it, on its own page and the pages beside it.</summary>
    [MethodImpl(Kernel.Hot)]
    public void MarkAround(int strip, int x, bool[] marks)
    {
        int page = Math.DivRem(strip, StripsPerPage, out int y);
        int left = Math.Max(0, x - 1);
        int right = Math.Min(Across - 1, x + 1);
        for (int z = Math.Max(0, page - 1); z <= Math.Min(_layout.Depth - 1, page + 1); z++)
        {
            for (int row = Math.Max(0, y - 1); row <= Math.Min(StripsPerPage - 1, y + 1); row++)
            {
                int first = ((z * StripsPerPage) + row) * Across;
                marks[first + left] = true;
                marks[first + x] = true;
                marks[first + right] = true;
            }
        }
    }
}
