using System.Runtime.CompilerServices;

namespace TvDenoise.Solver.Exact;

/// <summary>Where each pixel's node lies in the solver's flat arrays.</summary>
/// <remarks>
/// An array holds the even columns in row-major order, and then the odd ones. The two ends
/// of the edges that start from half a row are then two plain stretches of memory, for every
/// direction. Each half row is padded to whole vectors, with a border all round.
/// </remarks>
internal sealed class GridLayout
{
    /// <summary>A band with fewer pixels is not worth a thread.</summary>
    private const int PixelsPerBand = 16384;

    private readonly int[] _rowStarts;
    private readonly int[] _rowDirections;

    /// <summary>Rows from one page to the next, with the border between them.</summary>
    private readonly int _pitch;

    public GridLayout(int width, int height, int depth, Direction[] directions, int lanes)
    {
        Width = width;
        Height = height;
        Depth = depth;
        Directions = directions;
        Lanes = lanes;
        Columns = PaddedColumns(width, lanes);
        Stride = Columns + lanes;
        _pitch = height + directions.Max(direction => direction.Y);
        Reach = directions.Max(direction => direction.Y + (direction.Z * height));
        ReachInStrides = directions.Max(direction => direction.Y + (direction.Z * _pitch));
        int borderRows = ReachInStrides + 1;
        long half = Stride * ((2L * borderRows) + ((long)_pitch * depth));
        if (half >= int.MaxValue / 2)
            throw new InsufficientMemoryException();
        Half = (int)half;
        _rowStarts = new int[Rows];
        _rowDirections = new int[Rows];
        PlaceRows(borderRows);
    }

    public int Width { get; }

    public int Height { get; }

    public int Depth { get; }

    public Direction[] Directions { get; }

    /// <summary>The ints in one of the vectors that the rows are padded for.</summary>
    public int Lanes { get; }

    /// <summary>The nodes that a kernel visits in half a row: a whole number of vectors.</summary>
    public int Columns { get; }

    public int Stride { get; }

    /// <summary>From an even column's node to the node of the odd column after it.</summary>
    public int Half { get; }

    /// <summary>How many rows down an edge can end.</summary>
    public int Reach { get; }

    /// <summary>The same, counting the border between pages.</summary>
    public int ReachInStrides { get; }

    /// <summary>Through all pages.</summary>
    public int Rows => Height * Depth;

    public int Pixels => Width * Rows;

    public int Nodes => 2 * Half;

    /// <summary>How many pieces <see cref="ForBands"/> deals out.</summary>
    public int Bands => Math.Clamp(Pixels / PixelsPerBand, 1, Rows);

    /// <summary>The nodes of a row, with its padding and border.</summary>
    public static long NodesPerRow(int width, int lanes) => 2L * (PaddedColumns(width, lanes) + lanes);

    [MethodImpl(Jit.Inline)]
    public int RowStart(int row) => _rowStarts[row];

    /// <param name="parity">0 for the even columns, 1 for the odd ones.</param>
    [MethodImpl(Jit.Inline)]
    public int RowStart(int row, int parity) => _rowStarts[row] + (parity * Half);

    /// <summary>Whether edges leave a row this way. The last rows lack those that go down.</summary>
    [MethodImpl(Jit.Inline)]
    public bool HasEdges(int row, int direction) => ((_rowDirections[row] >> direction) & 1) != 0;

    /// <summary>The pixels in the even or the odd columns of a row.</summary>
    [MethodImpl(Jit.Inline)]
    public int PixelsIn(int parity) => (Width + 1 - parity) >> 1;

    public int Node(int x, int row) => RowStart(row, x & 1) + (x >> 1);

    /// <summary>From a node to its neighbour along (sign 1) or against (sign -1) a direction.</summary>
    public int Offset(int direction, int parity, int sign)
    {
        Direction step = Directions[direction];
        int rows = sign * (step.Y + (step.Z * _pitch));
        int column = parity + (sign * step.X);
        return (rows * Stride) + (column >> 1) + (((column & 1) - parity) * Half);
    }

    /// <summary>Runs body(firstRow, endRow, slot) over bands that cover the rows.</summary>
    public void ForBands(Workers workers, Action<int, int, int> body)
    {
        int bands = Bands;
        workers.ForBands(bands, (band, slot) =>
            body(Seam(band, bands), Seam(band + 1, bands), slot));
    }

    /// <summary>The first row of a band, when the rows are shared evenly.</summary>
    public int Seam(int band, int bands) => (int)((long)Rows * band / bands);

    /// <summary>Fills some rows and their border. The bands together fill the whole array.</summary>
    [MethodImpl(Kernel.Hot)]
    public unsafe void Fill<TItem>(TItem* nodes, int firstRow, int endRow, TItem value)
        where TItem : unmanaged
    {
        int from = firstRow == 0 ? 0 : RowStart(firstRow);
        int to = endRow == Rows ? Half : RowStart(endRow);
        Solver.Lanes.Fill(nodes + from, to - from, value);
        Solver.Lanes.Fill(nodes + Half + from, to - from, value);
    }

    private static int PaddedColumns(int width, int lanes) => (((width + 1) / 2) + lanes - 1) & -lanes;

    [MethodImpl(Kernel.Hot)]
    private void PlaceRows(int borderRows)
    {
        for (int row = 0; row < Rows; row++)
        {
            int page = Math.DivRem(row, Height, out int y);
            _rowStarts[row] = Stride * (borderRows + (page * _pitch) + y);
            for (int index = 0; index < Directions.Length; index++)
            {
                if (y + Directions[index].Y < Height && page + Directions[index].Z < Depth)
                    _rowDirections[row] |= 1 << index;
            }
        }
    }
}
