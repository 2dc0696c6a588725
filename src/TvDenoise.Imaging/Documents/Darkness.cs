using System.Runtime.CompilerServices;

namespace TvDenoise.Imaging.Documents;

/// <summary>The share of its paper's light that each pixel lacks, with its slope, and the grain of the paper.</summary>
/// <remarks>Shadows, stains and tints are part of the paper, so they are gone here.</remarks>
internal sealed class Darkness : IDisposable
{
    /// <summary>In stroke widths: whatever is dark and up to twice as wide is filled, to see the paper.</summary>
    private const float ClosingRadius = 3;

    /// <summary>In stroke widths: a cell is about as high as a letter, so a quarter of it is bare paper.</summary>
    private const float CellSide = 10;

    /// <summary>Of the usual paper. Dividing by less would make ink of the noise in a dark surround.</summary>
    private const float DarkestPaper = 0.3f;

    /// <summary>A cell whose lower quartile is darker than this is covered in ink, and tells nothing of the paper.</summary>
    private const float DarkestGround = 0.25f;

    /// <summary>The median slope of grain over its lower quartile. In pure noise it is 1.55, but writing adds to it.</summary>
    private const float MedianPerQuartile = 1.3f;

    /// <summary>Paper that changes by this share within a cell is part of a picture, or at the edge of a shadow.</summary>
    private const float UnevenChange = 0.1f;

    private readonly CellMap _ground;
    private readonly CellMap _grain;

    /// <param name="brightness">Smoothed. It becomes the <see cref="Levels"/>.</param>
    public Darkness(Raster brightness, PageSurvey survey, Workers workers)
    {
        Levels = brightness;
        int cellSize = (int)(CellSide * survey.Scale);
        using (var paper = new Raster(brightness.Width, brightness.Height))
        {
            new Closing(brightness, (int)Math.Round(ClosingRadius * survey.Scale)).WriteTo(paper, workers);
            SolidShare = new Solids(brightness, paper, survey).Fill(workers.Token);
            float darkest = Math.Max(DarkestPaper * (float)survey.PaperLevel, 1e-3f);
            float Change(float[] sample) => (sample[^1] - sample[0]) / Math.Max(darkest, sample[^1]);
            UnevenShare = CellMap.Of(paper, cellSize, Change, workers).Values.Average(change => change > UnevenChange ? 1 : 0);
            Levels.ForRows(workers, y => Divide(Levels.Row(y), paper.Row(y), darkest));
        }

        Slopes = new Raster(Levels.Width, Levels.Height);
        Slopes.ForRows(workers, FindSlopes);
        _ground = CellMap.Of(Levels, cellSize, LowerQuartile, workers);
        _grain = CellMap.Of(Slopes, cellSize, sample => MedianPerQuartile * LowerQuartile(sample), workers);
        UsualGrain = (float)Statistics.Median(Slopes.Values.Thinned().Select(slope => (double)slope));
        float usualGround = (float)Statistics.Median(_ground.Values.Thinned().Where(IsBare).Select(level => (double)level));
        for (int cell = 0; cell < _ground.Values.Length; cell++)
            _ground.Values[cell] = IsBare(_ground.Values[cell]) ? _ground.Values[cell] : usualGround;
    }

    public Raster Levels { get; }

    /// <summary>The length of the gradient, for each pixel of distance.</summary>
    public Raster Slopes { get; }

    /// <summary>The median slope of the page.</summary>
    public float UsualGrain { get; }

    /// <summary>The share of the page under boxes and bars.</summary>
    public double SolidShare { get; }

    /// <summary>The share of the page where the paper is not even.</summary>
    public double UnevenShare { get; }

    /// <summary>The median slope of bare paper near a pixel.</summary>
    public float GrainAt(int x, int y) => Math.Max(UsualGrain, _grain.Between(x, y));

    /// <summary>The darkness of bare paper near a pixel. It is above 0, since the closing follows the peaks of the grain.</summary>
    public float GroundAt(int x, int y) => _ground.Between(x, y) + (Lift * UsualGrain);

    private const float Lift = 1;

    /// <summary>By Sobel's weights.</summary>
    [MethodImpl(Jit.Inline)]
    public static (float X, float Y) Gradient(
        ReadOnlySpan<float> above, ReadOnlySpan<float> row, ReadOnlySpan<float> below, int x)
    {
        float falling = below[x + 1] - above[x - 1];
        float rising = above[x + 1] - below[x - 1];
        float across = falling + rising + (2 * (row[x + 1] - row[x - 1]));
        float down = falling - rising + (2 * (below[x] - above[x]));
        return (across / 8, down / 8);
    }

    public void Dispose() => Slopes.Dispose();

    private static float LowerQuartile(float[] sorted) => sorted[sorted.Length / 4];

    private static bool IsBare(float ground) => ground < DarkestGround;

    [MethodImpl(Jit.Hot)]
    private static void Divide(Span<float> row, ReadOnlySpan<float> paper, float darkest)
    {
        for (int x = 0; x < row.Length; x++)
            row[x] = (paper[x] - row[x]) / (paper[x] > darkest ? paper[x] : darkest);
    }

    [MethodImpl(Jit.Hot)]
    private void FindSlopes(int y)
    {
        Span<float> above = Levels.Row(y - 1);
        Span<float> row = Levels.Row(y);
        Span<float> below = Levels.Row(y + 1);
        Span<float> slopes = Slopes.Row(y);
        slopes[0] = slopes[^1] = 0;
        for (int x = 1; x < slopes.Length - 1; x++)
        {
            var (across, down) = Gradient(above, row, below, x);
            slopes[x] = (float)Math.Sqrt((across * across) + (down * down));
        }
    }
}
