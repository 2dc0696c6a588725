using System.Runtime.CompilerServices;

namespace TvDenoise.Imaging.Documents;

/// <summary>What some rows and columns tell of a page: its paper, its noise and the width of its strokes.</summary>
internal sealed class PageSurvey
{
    /// <summary>The blur of lens and smoothing gives even a hairline about this width.</summary>
    public const double ThinWidth = 3;

    private const int LinesEachWay = 128;

    /// <summary>Anything wider is a box or a shadow.</summary>
    private const int WidestStroke = 48;

    private const int FewestStrokes = 8;

    /// <summary>Of the fall into a stroke.</summary>
    private const float WeakestRise = 0.3f;

    /// <summary>The median step between neighbours in white noise of sigma 1, once smoothed.</summary>
    private const double MedianStepPerSigma = 0.326;

    private const double LeastStepInMedians = 6;
    private const double LeastStepOfPaper = 0.01;
    private const double NegativeContrast = 3;
    private const int MostSamples = 20_000;

    // One more smoothing for each of these: the stroke width squared, and the noise as a share of the paper.
    private const double WidthSquaredPerSmoothing = 25;
    private const double NoisePerSmoothing = 0.07;
    private const int MostSmoothings = 12;

    /// <summary>Of the paper. Wide strokes can bear more smoothing, and get it in more noise than this.</summary>
    private const double UsualNoise = 0.016;

    /// <param name="brightness">Smoothed once.</param>
    public PageSurvey(Raster brightness)
    {
        float[][] lines =
        [
            .. Spread(brightness.Height).Select(y => brightness.Row(y).ToArray()),
            .. Spread(brightness.Width).Select(x => Column(brightness, x)),
        ];
        int stride = 1 + (lines.Sum(line => line.Length) / MostSamples);
        IEnumerable<double> Sample(Func<float[], int, double> value) => lines.SelectMany((line, number) =>
            Enumerable.Range(0, (line.Length + stride - 1 - (number % stride)) / stride)
                .Select(index => value(line, (index * stride) + (number % stride))));

        double[] levels = [.. Sample((line, at) => line[at])];
        PaperLevel = Statistics.Quantile(levels, 0.75);
        double medianStep = Statistics.Median(Sample((line, at) => Math.Abs(StepAt(line, at))));
        NoiseSigma = medianStep / MedianStepPerSigma;
        double leastStep = Math.Max(LeastStepInMedians * medianStep, LeastStepOfPaper * PaperLevel);

        // A negative has little that is light, and that is its strokes.
        bool isNegative = Statistics.Quantile(levels, 0.99) > NegativeContrast * PaperLevel;
        StrokeWidth = MeasureWidth([.. lines.Select(line => SteepestSteps(line, leastStep, isNegative))]);
    }

    public double PaperLevel { get; }

    public double NoiseSigma { get; }

    /// <summary>Null where too few strokes were crossed.</summary>
    public double? StrokeWidth { get; }

    /// <summary>The length that all windows are measured in: the stroke width, or that of a thin stroke.</summary>
    public double Scale => Math.Max(ThinWidth, StrokeWidth ?? 0);

    /// <summary>The side of a cell about as high as a letter, so that a quarter of it is bare paper.</summary>
    public int LargeCell => (int)(10 * Scale);

    /// <summary>The side of a cell that, with those around it, makes a large one.</summary>
    public int SmallCell => LargeCell / 3;

    /// <summary>How often the page is to be smoothed in all, so that its edges stand out.</summary>
    public int Smoothings
    {
        get
        {
            double noise = NoiseSigma / Math.Max(1, PaperLevel);
            double forWidth = Scale * Scale / WidthSquaredPerSmoothing * Math.Max(1, noise / UsualNoise);
            double forNoise = 1 + (noise / NoisePerSmoothing);
            return (int)Math.Min(MostSmoothings, Math.Max(forWidth, forNoise));
        }
    }

    private static IEnumerable<int> Spread(int length)
    {
        int count = Math.Min(length, LinesEachWay);
        return Enumerable.Range(0, count).Select(index => (int)((index + 0.5) * length / count));
    }

    [MethodImpl(Jit.Hot)]
    private static float[] Column(Raster raster, int x)
    {
        var column = new float[raster.Height];
        for (int y = 0; y < column.Length; y++)
            column[y] = raster[x, y];
        return column;
    }

    [MethodImpl(Jit.Inline)]
    private static float StepAt(float[] line, int at) => at == 0 ? 0 : line[at] - line[at - 1];

    [MethodImpl(Jit.Hot)]
    private static List<Step> SteepestSteps(float[] line, double least, bool isNegative)
    {
        var steps = new List<Step>();
        for (int at = 1; at < line.Length - 1; at++)
        {
            float size = Math.Abs(StepAt(line, at));
            if (size > least && size > Math.Abs(StepAt(line, at - 1)) && size >= Math.Abs(StepAt(line, at + 1)))
                steps.Add(new Step(at, size, IsFalling: (StepAt(line, at) < 0) != isNegative));
        }

        return steps;
    }

    /// <summary>A stroke lies between a strong fall and the rise after it.</summary>
    private static double? MeasureWidth(List<Step>[] lines)
    {
        double strong = Otsu.Split(lines.SelectMany(steps => steps).ToArray().Thinned().Select(step => step.Size));
        var widths = new List<int>();
        foreach (List<Step> line in lines)
        {
            for (int fall = 0; fall < line.Count; fall++)
            {
                if (line[fall].IsFalling && line[fall].Size >= strong && WidthFrom(line, fall) is { } width)
                    widths.Add(width);
            }
        }

        // Lines cross many strokes at a slant, so the narrower crossings are the true ones.
        widths.Sort();
        return widths.Count < FewestStrokes ? null : widths.Skip(widths.Count / 8).Take(widths.Count / 2).Average();
    }

    /// <summary>In small print the gap after a stroke is blurred, so a weak rise ends it too.</summary>
    private static int? WidthFrom(List<Step> line, int fall)
    {
        for (int next = fall + 1; next < line.Count && line[next].At - line[fall].At < WidestStroke; next++)
        {
            if (!line[next].IsFalling && line[next].Size > WeakestRise * line[fall].Size)
                return line[next].At - line[fall].At;
        }

        return null;
    }

    private sealed record Step(int At, double Size, bool IsFalling);
}
