using System.Runtime.CompilerServices;
using TvDenoise.Solver;

namespace TvDenoise.Imaging.Documents;

/// <summary>The data term: what each pixel gains by being ink, where 255 is the depth of the ink around it.</summary>
/// <remarks>
/// Near an outline, it is the darkness over a low threshold, less the Laplacian. The first keeps faint strokes whole,
/// and the second keeps gaps open and puts a border where it is steepest. Elsewhere only what is as dark as ink gains.
/// </remarks>
internal sealed class InkTerm
{
    /// <summary>Gains are held to this many levels for a depth of ink, and up to this many depths either way.</summary>
    private const int Fineness = 512;
    private const int MostDepths = 4;
    private const int Zero = Fineness * MostDepths;

    // Thresholds, as shares of the ink's depth. Blur takes most of a thin stroke's depth, and little of a wide one's.
    private const float ForThinStrokes = 0.12f;
    private const float RisePerPixel = 0.14f;
    private const float ForWideStrokes = 0.45f;
    private const float AwayFromOutlines = 0.7f;

    private const float ThresholdInGrains = 4;
    private const float LaplacianWeight = 1.6f;

    /// <summary>In stroke widths: how far from an outline a pixel is still near it.</summary>
    private const float Near = 0.4f;

    private readonly Darkness _darkness;
    private readonly Raster _levels;
    private readonly float _threshold;
    private readonly float _laplacianWeight;
    private readonly CellMap _depths;
    private readonly CellMap _means;
    private readonly bool[] _isNear;

    /// <param name="smoothings">How often the page was smoothed. Each time flattens the Laplacian.</param>
    public InkTerm(Darkness darkness, Outlines outlines, double scale, int smoothings)
    {
        _darkness = darkness;
        _levels = darkness.Levels;
        _threshold = Math.Min(ForWideStrokes, ForThinStrokes + (RisePerPixel * (float)(scale - PageSurvey.ThinWidth)));
        _laplacianWeight = LaplacianWeight * smoothings;
        int cellSize = (int)(Outlines.CellSide * scale);
        _depths = MapDepths(outlines, cellSize);
        _means = MapMeans(cellSize);
        _isNear = MarkNear(outlines, (int)Math.Round(Near * scale));
    }

    /// <summary>Ink is level 0 and paper level 1, so a gain for ink is what it costs to rise.</summary>
    public static Fidelity Fidelity { get; } =
        new SuppliedFidelity((_, _, observed) => observed - (MostDepths * Page.White));

    public Plane ToPlane(int[] samples, Workers workers)
    {
        int size = _depths.Size;
        workers.For((_levels.Height + size - 1) / size, row =>
        {
            for (int left = 0; left < _levels.Width; left += size)
                FillCell(left, row * size, samples);
        });
        return new Plane(_levels.Width, _levels.Height, 1, (2 * Zero) + 1, Page.White / Fineness, samples);
    }

    /// <summary>The mean depth behind the outlines around each cell, and the usual one where there are none.</summary>
    [MethodImpl(Jit.Hot)]
    private CellMap MapDepths(Outlines outlines, int cellSize)
    {
        var depths = new CellMap(_levels, cellSize);
        var counts = new CellMap(_levels, cellSize);
        foreach (Edge edge in outlines.Edges)
        {
            depths[edge.X, edge.Y] += edge.Depth;
            counts[edge.X, edge.Y]++;
        }

        depths.AddNeighbors();
        counts.AddNeighbors();
        for (int cell = 0; cell < depths.Values.Length; cell++)
            depths.Values[cell] = (depths.Values[cell] + outlines.UsualDepth) / (counts.Values[cell] + 1);
        return depths;
    }

    /// <summary>The mean darkness around each cell, from every other pixel of every other row.</summary>
    [MethodImpl(Jit.Hot)]
    private CellMap MapMeans(int cellSize)
    {
        var means = new CellMap(_levels, cellSize);
        float weight = 4f / (9 * cellSize * cellSize);
        for (int y = 0; y < _levels.Height; y += 2)
        {
            Span<float> row = _levels.Row(y);
            for (int x = 0; x < row.Length; x += 2)
                means[x, y] += weight * row[x];
        }

        means.AddNeighbors();
        return means;
    }

    [MethodImpl(Jit.Hot)]
    private bool[] MarkNear(Outlines outlines, int reach)
    {
        var isNear = new bool[_levels.Values.Length];
        foreach (Edge edge in outlines.Edges)
        {
            int right = Math.Min(_levels.Width - 1, edge.X + reach);
            int bottom = Math.Min(_levels.Height - 1, edge.Y + reach);
            for (int y = Math.Max(0, edge.Y - reach); y <= bottom; y++)
            {
                for (int x = Math.Max(0, edge.X - reach); x <= right; x++)
                    isNear[(y * _levels.Width) + x] = true;
            }
        }

        return isNear;
    }

    [MethodImpl(Jit.Hot)]
    private void FillCell(int left, int top, int[] samples)
    {
        int right = Math.Min(_levels.Width, left + _depths.Size);
        int bottom = Math.Min(_levels.Height, top + _depths.Size);
        int middleX = (left + right) / 2;
        int middleY = (top + bottom) / 2;
        float depth = _depths[left, top];
        float ground = _darkness.GroundAt(middleX, middleY);
        float near = ground + NearThreshold(depth, _means[left, top] - ground, _darkness.GrainAt(middleX, middleY));
        float away = ground + (AwayFromOutlines * depth);
        float levelsPerGain = Fineness / depth;
        for (int y = top; y < bottom; y++)
        {
            for (int x = left, pixel = (y * _levels.Width) + x; x < right; x++, pixel++)
            {
                float level = _levels.Values[pixel];
                float gain = _isNear[pixel] ? level - near - (_laplacianWeight * Laplacian(x, y)) : level - away;
                samples[pixel] = Math.Clamp(Zero + (int)(gain * levelsPerGain), 0, 2 * Zero);
            }
        }
    }

    private float NearThreshold(float depth, float mean, float grain)
    {
        float overGrain = Math.Min(ThresholdInGrains * grain, depth / 2);

        // Where ink covers most of the paper, the thin strokes are the white ones.
        float reversed = Math.Min((2 * mean) - (ReverseAt * depth), AwayFromOutlines * depth);
        return Math.Max(_threshold * depth, Math.Max(overGrain, reversed));
    }

    private const float ReverseAt = 0.9f;

    [MethodImpl(Jit.Inline)]
    private float Laplacian(int x, int y) =>
        _levels[x - 1, y] + _levels[x + 1, y] + _levels[x, y - 1] + _levels[x, y + 1] - (4 * _levels[x, y]);
}
