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

    /// <summary>The median step between neighbours in white noise of sigma 1, once smoothed.</summary>
    private const double MedianStepPerSigma = 0.283;

    private const double LeastStepInMedians = 4;
    private const double LeastStepOfPaper = 0.01;
    private const int MostSamples = 20_000;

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

        PaperLevel = Statistics.Quantile(Sample((line, at) => line[at]), 0.75);
        double medianStep = Statistics.Median(Sample((line, at) => Math.Abs(StepAt(line, at))));
        NoiseSigma = medianStep / MedianStepPerSigma;
        double leastStep = Math.Max(LeastStepInMedians * medianStep, LeastStepOfPaper * PaperLevel);
        StrokeWidth = MeasureWidth([.. lines.Select(line => SteepestSteps(line, leastStep))]);
    }

    public double PaperLevel { get; }

    public double NoiseSigma { get; }

    /// <summary>Null where too few strokes were crossed.</summary>
    public double? StrokeWidth { get; }

    /// <summary>The length that all windows are measured in: the stroke width, or that of a thin stroke.</summary>
    public double Scale => Math.Max(ThinWidth, StrokeWidth ?? 0);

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
    private static List<Step> SteepestSteps(float[] line, double least)
    {
        var steps = new List<Step>();
        for (int at = 1; at < line.Length - 1; at++)
        {
            float size = Math.Abs(StepAt(line, at));
            if (size > least && size > Math.Abs(StepAt(line, at - 1)) && size >= Math.Abs(StepAt(line, at + 1)))
                steps.Add(new Step(at, size, IsFalling: StepAt(line, at) < 0));
        }

        return steps;
    }

    /// <summary>A stroke lies between a strong fall and the strong rise after it.</summary>
    private static double? MeasureWidth(List<Step>[] lines)
    {
        double strong = Otsu.Split(lines.SelectMany(steps => steps).ToArray().Thinned().Select(step => step.Size));
        var widths = new List<int>();
        foreach (List<Step> line in lines)
        {
            Step? last = null;
            foreach (Step step in line.Where(step => step.Size >= strong))
            {
                if (last is { IsFalling: true } && !step.IsFalling && step.At - last.At < WidestStroke)
                    widths.Add(step.At - last.At);
                last = step;
            }
        }

        // Lines cross many strokes at a slant, so the narrower crossings are the true ones.
        widths.Sort();
        return widths.Count < FewestStrokes ? null : widths.Skip(widths.Count / 8).Take(widths.Count / 2).Average();
    }

    private sealed record Step(int At, double Size, bool IsFalling);
}
