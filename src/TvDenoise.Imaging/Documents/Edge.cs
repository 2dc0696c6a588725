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
    public const float LeastSlopeInGrains = 2.4f;

    /// <summary>Grain reaches this many times its median slope at one pixel in 30 million.</summary>
    public const float WritingInGrains = 5;

    /// <summary>In stroke widths: the middle of a stroke lies within this distance of its edge.</summary>
    private const float Reach = 0.7f;

    /// <summary>The tangent of 22.5 degrees, which parts the eight directions.</summary>
    private const float Slant = 0.414f;

    /// <summary>One over the width of the blur. What shows through the paper is more blurred than what is on it.</summary>
    public float Sharpness => Slope / Depth;

    public bool IsAboveGrain => Slope > WritingInGrains * Grain;

    public static Edge[] FindAll(Darkness darkness, double scale, Workers workers)
    {
        var rows = new List<Edge>[darkness.Levels.Height];
        darkness.Levels.ForRows(workers, y => rows[y] = FindInRow(darkness, y, (int)Math.Round(Reach * scale)));
        var edges = new Edge[rows.Sum(row => row.Count)];
        int count = 0;
        foreach (List<Edge> row in rows)
        {
            row.CopyTo(edges, count);
            count += row.Count;
        }

        return edges;
    }

    [MethodImpl(Jit.Hot)]
    private static List<Edge> FindInRow(Darkness darkness, int y, int reach)
    {
        var edges = new List<Edge>();
        Raster levels = darkness.Levels;
        Span<float> slopes = darkness.Slopes.Row(y);
        float least = Math.Max(LeastSlope, LeastSlopeInGrains * darkness.UsualGrain);
        for (int x = 1; x < slopes.Length - 1; x++)
        {
            float slope = slopes[x];
            if (slope <= least)
                continue;
            var (across, down) = Darkness.Gradient(levels.Row(y - 1), levels.Row(y), levels.Row(y + 1), x);
            int stepX = StepAlong(across, down);
            int stepY = StepAlong(down, across);
            if (slope <= darkness.Slopes[x + stepX, y + stepY] || slope < darkness.Slopes[x - stepX, y - stepY])
                continue;

            float darkest = levels[x, y];
            for (int step = 1; step <= reach; step++)
                darkest = Math.Max(darkest, levels[x + (step * stepX), y + (step * stepY)]);
            float depth = Math.Max(slope, darkest - darkness.GroundAt(x, y));
            edges.Add(new Edge(x, y, slope, depth, darkness.GrainAt(x, y)));
        }

        return edges;
    }

    [MethodImpl(Jit.Inline)]
    private static int StepAlong(float part, float otherPart) =>
        Math.Abs(part) > Slant * Math.Abs(otherPart) ? Math.Sign(part) : 0;
}
