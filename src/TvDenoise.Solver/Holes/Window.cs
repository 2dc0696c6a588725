namespace TvDenoise.Solver;

/// <summary>A rectangle of a plane, through all its pages.</summary>
internal readonly record struct Window(int Left, int Top, int Right, int Bottom)
{
    /// <summary>The longest step of any stencil.</summary>
    public const int Margin = 2;

    public int Width => Right - Left;

    public int Height => Bottom - Top;

    public Plane Cut(Plane plane) =>
        new(Width, Height, plane.Depth, plane.Levels, plane.Step, Cut(plane.Samples, plane));

    public void Paste(Plane cut, Plane plane)
    {
        for (int row = 0; row < cut.Rows; row++)
            cut.Row(row).CopyTo(plane.Samples.AsSpan(StartOf(row, plane)));
    }

    public T[] Cut<T>(T[] samples, Plane plane)
    {
        var cut = new T[Width * Height * plane.Depth];
        for (int row = 0; row < Height * plane.Depth; row++)
            Array.Copy(samples, StartOf(row, plane), cut, row * Width, Width);
        return cut;
    }

    /// <summary>Fills the pixels of a cut from which an edge may leave the window.</summary>
    public void FillRim<T>(T[] cut, Plane plane, T value)
    {
        for (int row = 0; row < Height * plane.Depth; row++)
        {
            Span<T> line = cut.AsSpan(row * Width, Width);
            int y = row % Height;
            if ((Top > 0 && y < Margin) || (Bottom < plane.Height && y >= Height - Margin))
                line.Fill(value);
            if (Left > 0)
                line.Slice(0, Margin).Fill(value);
            if (Right < plane.Width)
                line.Slice(Width - Margin).Fill(value);
        }
    }

    /// <summary>Where one of its rows, counted through all pages, starts in the plane.</summary>
    private int StartOf(int row, Plane plane)
    {
        int page = Math.DivRem(row, Height, out int y);
        return (((page * plane.Height) + Top + y) * plane.Width) + Left;
    }
}
