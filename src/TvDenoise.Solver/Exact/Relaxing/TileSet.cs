using System.Runtime.CompilerServices;

namespace TvDenoise.Solver.Exact;

/// <summary>Some columns of half a row: a whole number of vectors.</summary>
internal readonly struct ColumnRange(int first, int end)
{
    public readonly int First = first;
    public readonly int End = end;
}

/// <summary>Some of a grid's tiles, as the ranges of columns that they cover in each strip.</summary>
internal sealed class TileSet(Tiling tiling)
{
    private readonly ColumnRange[] _ranges = new ColumnRange[(tiling.Across + 1) / 2 * tiling.Strips];

    /// <summary>Where the ranges of each strip start, and after the last, where they end.</summary>
    private readonly int[] _starts = new int[tiling.Strips + 1];

    private readonly int[] _counts = new int[tiling.Strips];

    public int Count { get; private set; }

    public int CountIn(int strip) => _counts[strip];

    [MethodImpl(Jit.Inline)]
    public ReadOnlySpan<ColumnRange> In(int strip) =>
        new(_ranges, _starts[strip], _starts[strip + 1] - _starts[strip]);

    [MethodImpl(Jit.Inline)]
    public bool IsEmptyBetween(int firstStrip, int lastStrip) =>
        _starts[firstStrip] == _starts[lastStrip + 1];

    /// <param name="members">For each tile, whether it is in the set.</param>
    [MethodImpl(Kernel.Hot)]
    public void Assign(bool[] members)
    {
        int ranges = 0;
        int count = 0;
        for (int strip = 0; strip < tiling.Strips; strip++)
        {
            ReadOnlySpan<bool> row = members.AsSpan(strip * tiling.Across, tiling.Across);
            int before = count;
            for (int x = 0; x < row.Length; x++)
            {
                int first = x;
                while (x < row.Length && row[x])
                    x++;
                if (x > first)
                    _ranges[ranges++] = tiling.ColumnsOf(first, x);
                count += x - first;
            }

            _starts[strip + 1] = ranges;
            _counts[strip] = count - before;
        }

        Count = count;
    }
}
