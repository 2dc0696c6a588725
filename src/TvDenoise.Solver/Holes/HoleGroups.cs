using System.Runtime.CompilerServices;

namespace TvDenoise.Solver;

/// <summary>Sorts the holes of a plane into groups that no edge joins, each with a window around it.</summary>
internal sealed class HoleGroups
{
    /// <summary>Holes are found by cells of this side. It is longer than any edge.</summary>
    private const int CellSide = 8;

    private const int Unsorted = -1;

    private readonly Plane _plane;
    private readonly int _columns;
    private readonly int _rows;

    /// <summary>For each cell, one more than the number of its group, or 0 if it has no hole.</summary>
    private readonly int[] _cells;

    public HoleGroups(Plane plane, float[] weights)
    {
        _plane = plane;
        _columns = (plane.Width + CellSide - 1) / CellSide;
        _rows = (plane.Height + CellSide - 1) / CellSide;
        _cells = new int[_columns * _rows];
        MarkHoles(weights);
        for (int cell = 0; cell < _cells.Length; cell++)
        {
            if (_cells[cell] == Unsorted)
                Windows.Add(Collect(cell, Windows.Count));
        }

        // Windows may overlap, as those of long slanting scratches do.
        if (Windows.Sum(window => (long)window.Width * window.Height) <= (long)plane.Width * plane.Height)
            return;
        Windows = [new Window(0, 0, plane.Width, plane.Height)];
        _cells.AsSpan().Fill(1);
    }

    /// <summary>By group.</summary>
    public List<Window> Windows { get; } = [];

    /// <summary>Whether a pixel lies in a cell of the group. The holes of others may be cut by its window.</summary>
    public bool Owns(int group, int x, int y) => _cells[(y / CellSide * _columns) + (x / CellSide)] == group + 1;

    [MethodImpl(Kernel.Hot)]
    private void MarkHoles(float[] weights)
    {
        for (int row = 0; row < _plane.Rows; row++)
        {
            int firstCell = row % _plane.Height / CellSide * _columns;
            ReadOnlySpan<float> line = weights.AsSpan(row * _plane.Width, _plane.Width);
            for (int x = 0; x < line.Length; x++)
            {
                if (line[x] == 0)
                    _cells[firstCell + (x / CellSide)] = Unsorted;
            }
        }
    }

    private Window Collect(int first, int group)
    {
        var cells = new List<(int X, int Y)>();
        Visit(first % _columns, first / _columns);
        for (int next = 0; next < cells.Count; next++)
        {
            for (int around = 0; around < 9; around++)
                Visit(cells[next].X + (around % 3) - 1, cells[next].Y + (around / 3) - 1);
        }

        return new Window(
            Math.Max(0, (cells.Min(cell => cell.X) * CellSide) - Window.Margin),
            Math.Max(0, (cells.Min(cell => cell.Y) * CellSide) - Window.Margin),
            Math.Min(_plane.Width, ((cells.Max(cell => cell.X) + 1) * CellSide) + Window.Margin),
            Math.Min(_plane.Height, ((cells.Max(cell => cell.Y) + 1) * CellSide) + Window.Margin));

        void Visit(int x, int y)
        {
            if ((uint)x >= _columns || (uint)y >= _rows || _cells[(y * _columns) + x] != Unsorted)
                return;
            _cells[(y * _columns) + x] = group + 1;
            cells.Add((x, y));
        }
    }
}
