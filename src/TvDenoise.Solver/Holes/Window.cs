namespace TvDenoise.Solver;

/// <summary>A rectangle of a plane, through all its pages.</summary>
internal readonly record struct Window(int Left, int Top, int Right, int Bottom)
{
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

    /// <summary>Where one of its rows, counted through all pages, starts in the plane.</summary>
    private int StartOf(int row, Plane plane)
    {
        int page = Math.DivRem(row, Height, out int y);
        return (((page * plane.Height) + Top + y) * plane.Width) + Left;
    }
}
