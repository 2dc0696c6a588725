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
    /// <summary>
    /// Gains are held to this many levels for a depth of ink, and up to this many depths either way.
    /// </summary>
    private const int Fineness = 512;
    private const int MostDepths = 4;
    private const int Zero = Fineness * MostDepths;

    // Thresholds, as shares of the ink's depth. Blur takes most of a thin stroke's depth, and little of a wide one's.
    private const float ForThinStrokes = 0.12f;
    private const float RisePerPixel = 0.2f;
    private const float ForWideStrokes = 0.5f;
    private const float AwayFromOutlines = 0.7f;
    private const float MostForGrain = 0.3f;

    /// <summary>The threshold rises once the mean darkness passes half of this share.</summary>
    private const float Reversal = 0.9f;

    private const float ThresholdInGrains = 5;
    private const float LaplacianWeight = 1.4f;

    /// <summary>In stroke widths: how far from an outline a pixel is still near it.</summary>
    private const float Near = 0.4f;

    private readonly Darkness _darkness;
    private readonly Raster _levels;
    private readonly float _threshold;
    private readonly float _laplacianWeight;
    private readonly CellMap _depths;
    private readonly CellMap _means;
    private readonly bool[] _isNear;

    public InkTerm(Darkness darkness, Edge[] outlines, Writing usual, PageSurvey survey, Workers workers)
    {
        _darkness = darkness;
        _levels = darkness.Levels;
        float extraWidth = (float)(survey.Scale - PageSurvey.ThinWidth);
        _threshold = Math.Min(ForWideStrokes, ForThinStrokes + (RisePerPixel * extraWidth));

        // Each smoothing flattens the Laplacian.
        _laplacianWeight = LaplacianWeight * survey.Smoothings;
        _depths = new CellMap(_levels, survey.SmallCell);
        _means = new CellMap(_levels, survey.SmallCell);
        _isNear = Arrays.Cleared<bool>(_levels.Values.Length);
        Action[] steps =
        [
            () => MarkNear(outlines, (int)Math.Round(Near * survey.Scale)),
            () => MapDepths(outlines, usual.Depth),
            MapMeans,
        ];
        workers.For(steps.Length, step => steps[step]());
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
    private void MapDepths(Edge[] outlines, float usual)
    {
        var counts = new CellMap(_levels, _depths.Size);
        foreach (Edge edge in outlines)
        {
            _depths[edge.X, edge.Y] += edge.Depth;
            counts[edge.X, edge.Y]++;
        }

        _depths.AddNeighbors();
        counts.AddNeighbors();
        for (int cell = 0; cell < counts.Values.Length; cell++)
            _depths.Values[cell] = (_depths.Values[cell] + usual) / (counts.Values[cell] + 1);
    }

    /// <summary>The mean darkness around each cell.</summary>
    [MethodImpl(Jit.Hot)]
    private void MapMeans()
    {
        int size = _means.Size;
        for (int y = 0; y < _levels.Height; y++)
        {
            Span<float> row = _levels.Row(y);
            for (int left = 0; left < row.Length; left += size)
            {
                float sum = 0;
                foreach (float level in row.Slice(left, Math.Min(size, row.Length - left)))
                    sum += level;
                _means[left, y] += sum / (CellMap.Neighborhood * size * size);
            }
        }

        _means.AddNeighbors();
    }

    [MethodImpl(Jit.Hot)]
    private void MarkNear(Edge[] outlines, int reach)
    {
        foreach (Edge edge in outlines)
        {
            int left = Math.Max(0, edge.X - reach);
            int right = Math.Min(_levels.Width - 1, edge.X + reach);
            for (int y = edge.Y - reach; y <= edge.Y + reach; y++)
            {
                for (int pixel = _levels.PixelAt(left, y), last = pixel + right - left; pixel <= last; pixel++)
                    _isNear[pixel] = true;
            }
        }
    }

    [MethodImpl(Jit.Hot)]
    private void FillCell(int left, int top, int[] samples)
    {
        int right = Math.Min(_levels.Width, left + _depths.Size);
        int bottom = Math.Min(_levels.Height, top + _depths.Size);
        float depth = _depths[left, top];
        float ground = _darkness.Ground[left, top];
        float near = ground + NearThreshold(depth, _means[left, top] - ground, _darkness.Grain[left, top]);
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
        float overGrain = Math.Min(ThresholdInGrains * grain, MostForGrain * depth);

        // Where ink covers most of the paper, the thin strokes are the white ones.
        float reversed = Math.Min((2 * mean) - (Reversal * depth), depth / 2);
        return Math.Max(_threshold * depth, Math.Max(overGrain, reversed));
    }

    [MethodImpl(Jit.Inline)]
    private float Laplacian(int x, int y) =>
        _levels[x - 1, y] + _levels[x + 1, y] + _levels[x, y - 1] + _levels[x, y + 1] - (4 * _levels[x, y]);
}
