using System.Runtime.CompilerServices;

namespace TvDenoise.Imaging.Documents;

/// <summary>A pixel where the darkness is steeper than just before and behind it, as in Canny's detector.</summary>
/// <param name="Depth">How much darker than the paper it gets behind the edge.</param>
/// <param name="Grain">The median slope of the paper around it.</param>
internal readonly record struct Edge(int X, int Y, float Slope, float Depth, float Grain)
{
    /// <summary>A step of about 3% of the paper. Nothing flatter is seen as an edge.</summary>
    private const float LeastSlope = 0.01f;

    /// <summary>Of the usual grain, which passes it at one pixel in fifty.</summary>
    public const float LeastSlopeInGrains = 3;

    /// <summary>Grain reaches this many times its median slope at one pixel in 30 million.</summary>
    public const float WritingInGrains = 5;

    /// <summary>In stroke widths: the middle of a stroke lies within this distance of its edge.</summary>
    private const float Reach = 0.7f;

    /// <summary>The tangent of 22.5 degrees, which parts the eight directions.</summary>
    private const float Slant = 0.414f;

    /// <summary>
    /// One over the width of the blur. What shows through the paper is more blurred than what is on it.
    /// </summary>
    public float Sharpness => Slope / Depth;

    public bool IsAboveGrain => Slope > WritingInGrains * Grain;

    /// <returns>In the order of their pixels. None lies on the border.</returns>
    public static Edge[] FindAll(Darkness darkness, double scale, Workers workers)
    {
        int reach = (int)Math.Round(Reach * scale);
        var rows = new Edge[Math.Max(0, darkness.Levels.Height - 2)][];
        workers.ForRows(rows.Length, darkness.Levels.Width, (first, end) =>
        {
            var found = new Edge[darkness.Levels.Width];
            for (int row = first; row < end; row++)
                rows[row] = found.AsSpan(0, FindInRow(darkness, row + 1, reach, found)).ToArray();
        });

        Edge[] edges = Arrays.Uninitialized<Edge>(rows.Sum(row => row.Length));
        int count = 0;
        foreach (Edge[] row in rows)
        {
            row.CopyTo(edges, count);
            count += row.Length;
        }

        return edges;
    }

    /// <returns>How many were found.</returns>
    [MethodImpl(Jit.Hot)]
    private static int FindInRow(Darkness darkness, int y, int reach, Edge[] found)
    {
        Raster levels = darkness.Levels;
        Span<float> above = levels.Row(y - 1);
        Span<float> row = levels.Row(y);
        Span<float> below = levels.Row(y + 1);
        float[] slopes = darkness.Slopes.Values;
        float least = Math.Max(LeastSlope, LeastSlopeInGrains * darkness.UsualGrain);
        int count = 0;
        for (int x = 1, pixel = levels.PixelAt(x, y); x < row.Length - 1; x++, pixel++)
        {
            float slope = slopes[pixel];
            if (slope <= least)
                continue;
            var (across, down) = Darkness.Gradient(above, row, below, x);
            int stepX = StepAlong(across, down);
            int stepY = StepAlong(down, across);
            int uphill = (stepY * row.Length) + stepX;
            if (slope <= slopes[pixel + uphill] | slope < slopes[pixel - uphill])
                continue;

            float darkest = row[x];
            for (int step = 1; step <= reach; step++)
                darkest = Math.Max(darkest, levels[x + (step * stepX), y + (step * stepY)]);
            float depth = Math.Max(slope, darkest - darkness.Ground[x, y]);
            found[count++] = new Edge(x, y, slope, depth, darkness.Grain[x, y]);
        }

        return count;
    }

    /// <summary>Without a branch, since the directions along a row cannot be foreseen.</summary>
    [MethodImpl(Jit.Inline)]
    private static int StepAlong(float part, float otherPart)
    {
        float least = Slant * Math.Abs(otherPart);
        return (part > least ? 1 : 0) - (part < -least ? 1 : 0);
    }
}
