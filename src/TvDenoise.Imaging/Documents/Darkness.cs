using System.Runtime.CompilerServices;

namespace TvDenoise.Imaging.Documents;

/// <summary>
/// The share of its paper's light that each pixel lacks, with its slope, and the grain of the paper.
/// </summary>
/// <remarks>Shadows, stains and tints are part of the paper, so they are gone here.</remarks>
internal sealed class Darkness : IDisposable
{
    /// <summary>In stroke widths: whatever is dark and up to twice as wide is filled, to see the paper.</summary>
    private const float ClosingRadius = 2.7f;

    /// <summary>Of the usual paper. Dividing by less would make ink of the noise in a dark surround.</summary>
    private const float DarkestPaper = 0.35f;

    /// <summary>
    /// A cell whose lower quartile is darker than this is covered in ink, and tells nothing of the paper.
    /// </summary>
    private const float DarkestGround = 0.25f;

    // The median slope of grain over its lower quartile: in pure noise, and in a cell, where writing adds to it.
    private const float MedianPerQuartile = 1.55f;
    private const float MedianPerCellQuartile = 1.3f;

    /// <param name="brightness">Smoothed. It becomes the <see cref="Levels"/>.</param>
    public Darkness(Raster brightness, PageSurvey survey, Workers workers)
    {
        Levels = brightness;
        int cellSize = survey.LargeCell;
        using (var paper = new Raster(brightness.Width, brightness.Height))
        {
            new Closing(brightness, (int)Math.Round(ClosingRadius * survey.Scale)).WriteTo(paper, workers);
            Solids = new Solids(brightness, paper, survey);
            Solids.Fill(workers.Token);
            float darkest = Math.Max(DarkestPaper * (float)survey.PaperLevel, 1e-3f);

            // The darkest quarter may be white lettering, which is not as light as the paper under its bar.
            float Change(float[] sample) => (sample[^1] - LowerQuartile(sample)) / Math.Max(darkest, sample[^1]);
            PaperChanges = CellMap.Of(paper, cellSize, Change, workers);
            Levels.ForRows(workers, y => Divide(Levels.Row(y), paper.Row(y), darkest));
        }

        Slopes = new Raster(Levels.Width, Levels.Height);
        Slopes.ForRows(workers, FindSlopes);
        IEnumerable<double> slopes = Slopes.Values.Thinned().Select(slope => (double)slope);
        UsualGrain = MedianPerQuartile * (float)Statistics.Quantile(slopes, 0.25);
        Grain = CellMap.Of(Slopes, cellSize, LowerQuartile, workers)
            .Map(quartile => Math.Max(UsualGrain, MedianPerCellQuartile * quartile))
            .Refine(Levels, survey.SmallCell);
        Ground = MapGround(cellSize, workers).Refine(Levels, survey.SmallCell);
    }

    public Raster Levels { get; }

    /// <summary>The length of the gradient, for each pixel of distance.</summary>
    public Raster Slopes { get; }

    /// <summary>The median slope of the page.</summary>
    public float UsualGrain { get; }

    /// <summary>By what share the paper's brightness changes within each cell.</summary>
    public CellMap PaperChanges { get; }

    public Solids Solids { get; }

    /// <summary>The median slope of bare paper.</summary>
    public CellMap Grain { get; }

    /// <summary>The darkness of bare paper. The closing follows the grain's peaks, so it is above 0.</summary>
    public CellMap Ground { get; }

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

    private CellMap MapGround(int cellSize, Workers workers)
    {
        var quartiles = CellMap.Of(Levels, cellSize, LowerQuartile, workers);
        IEnumerable<double> bare = quartiles.Values.Thinned().Where(IsBare).Select(level => (double)level);
        float usual = (float)Statistics.Median(bare);

        // In grain, the median lies about one median slope above the lower quartile.
        return quartiles.Map(quartile => (IsBare(quartile) ? quartile : usual) + UsualGrain);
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
