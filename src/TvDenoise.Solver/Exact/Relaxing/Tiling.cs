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

    /// <summary>Marks all tiles next to a marked one, on its own page and those beside it.</summary>
    public void Dilate(bool[] marks, bool[] scratch)
    {
        Dilate(marks, scratch, step: 1, length: Across);
        Dilate(marks, scratch, step: Across, length: StripsPerPage);
        Dilate(marks, scratch, step: Across * StripsPerPage, length: _layout.Depth);
    }

    /// <summary>Spreads the marks of open tiles to all open ones that they are joined to.</summary>
    [MethodImpl(Kernel.Hot)]
    public void Flood(bool[] marks, bool[] open)
    {
        NodeQueue waiting = default;
        for (int tile = 0; tile < marks.Length; tile++)
            waiting.AddIf(marks[tile] & open[tile], tile);
        ReadOnlySpan<(int Step, int Length)> axes =
            [(1, Across), (Across, StripsPerPage), (Across * StripsPerPage, _layout.Depth)];
        while (waiting.TryTake(out int tile))
        {
            foreach (var (step, length) in axes)
            {
                int place = tile / step % length;
                Reach(place > 0 ? tile - step : tile);
                Reach(place + 1 < length ? tile + step : tile);
            }
        }

        void Reach(int tile)
        {
            waiting.AddIf(open[tile] & !marks[tile], tile);
            marks[tile] |= open[tile];
        }
    }

    /// <summary>Along one axis, on which there are so many tiles, this far apart.</summary>
    [MethodImpl(Kernel.Hot)]
    private static void Dilate(bool[] marks, bool[] before, int step, int length)
    {
        marks.CopyTo(before, 0);
        for (int first = 0; first < marks.Length; first += step * length)
        {
            for (int tile = first, end = first + (step * (length - 1)); tile < end; tile++)
            {
                marks[tile] |= before[tile + step];
                marks[tile + step] |= before[tile];
            }
        }
    }
}
