namespace TvDenoise.Solver;

/// <summary>The step to the later, in row-major order, of two opposite neighbours.</summary>
internal readonly record struct Direction(int X, int Y, int Z, double Weight)
{
    public double Length => Math.Sqrt((X * X) + (Y * Y) + (Z * Z));

    /// <summary>The distance between the two pixels in a plane's samples.</summary>
    public int Offset(Plane plane) => X + (plane.Width * (Y + (plane.Height * Z)));

    /// <summary>Whether a row, counted through all pages, has neighbours this way.</summary>
    public bool Leaves(Plane plane, int row)
    {
        int page = Math.DivRem(row, plane.Height, out int y);
        return y + Y < plane.Height && page + Z < plane.Depth;
    }

    /// <summary>The columns that have a neighbour this way.</summary>
    public (int First, int End) Columns(Plane plane) =>
        (Math.Max(0, -X), plane.Width - Math.Max(0, X));
}
