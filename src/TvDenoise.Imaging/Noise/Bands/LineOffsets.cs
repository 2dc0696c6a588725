using System.Runtime.CompilerServices;
using static TvDenoise.Imaging.Statistics;

namespace TvDenoise.Imaging;

/// <summary>How far each row of one colour, or each column, lies above those around it. In the file's levels.</summary>
/// <remarks>Each line is read in a few short runs, whose median passes over the picture.</remarks>
internal sealed class LineOffsets
{
    public const int ShortestLine = Runs * 4;

    private const int Runs = 16;
    private const int LongestRun = 16;

    /// <summary>A line is set against this many on either side. Broader bands count as shading.</summary>
    private const int Around = 6;

    /// <summary>This many lines are enough to judge them all.</summary>
    private const int MostJudged = 128;

    /// <summary>The usual offset is this many times what the scatter of its runs would give by chance.</summary>
    private const double BeyondChance = 2;

    /// <summary>Bands cross the margins too, as lines of print do not. Every run has this share of them.</summary>
    private const double LeastShareInRun = 0.4;

    /// <summary>The median distance of a Gaussian from its mean, in sigmas.</summary>
    private const double MedianSigmas = 0.6745;

    /// <summary>The median of some samples scatters this many times more than their mean.</summary>
    private const double ScatterOfMedian = 1.25;

    private readonly int _lines;
    private readonly ushort[] _levels;
    private readonly int _toNextLine;
    private readonly int _along;
    private readonly int _length;
    private readonly int[] _judged;

    /// <summary>For each line that has been read, the mean of each run. Without bands, few are.</summary>
    private readonly double[]?[] _means;

    public LineOffsets(ushort[] levels, int width, bool ofRows)
    {
        int height = levels.Length / width;
        _levels = levels;
        (_lines, _length) = ofRows ? (height, width) : (width, height);
        (_toNextLine, _along) = ofRows ? (width, 1) : (1, width);
        _means = new double[_lines][];
        int judged = Math.Min(_lines, MostJudged);
        _judged = [.. Enumerable.Range(0, judged).Select(index => (int)((long)index * _lines / judged))];
    }

    /// <summary>The usual size of an offset, which a horizon or a ruled line does not raise.</summary>
    public double Sigma => Median(_judged.Select(line => Math.Abs(Of(line)))) / MedianSigmas;

    public double Of(int line) => Median(RunsOf(line, Around, Around));

    /// <summary>Whether the offsets are more than chance, and run all the way across.</summary>
    public bool AreBands()
    {
        // By the steps between adjacent lines, of which a ruled line makes only two.
        double[][] runs = Array.ConvertAll(_judged, line => RunsOf(line, before: 1, after: 0));
        double[] offsets = Array.ConvertAll(runs, Median);
        double scatter = Median(runs.Select((line, index) => Math.Abs(line[index % Runs] - offsets[index])));
        if (Median(offsets.Select(Math.Abs)) <= BeyondChance * ScatterOfMedian * scatter / Math.Sqrt(Runs))
            return false;

        // A run that is clipped, or is padding, can show none.
        bool IsBlank(int run) => Array.TrueForAll(runs, line => line[run] == 0);
        double Agreement(int run) => runs.Select((line, index) => line[run] * offsets[index]).Sum();
        double least = LeastShareInRun * offsets.Sum(Square);
        return Enumerable.Range(0, Runs).All(run => IsBlank(run) || Agreement(run) >= least);
    }

    /// <summary>Whether the offsets come again at some distance, as those of a screen do.</summary>
    public bool Repeat()
    {
        const int LongestPeriod = 16;
        const double LeastCorrelation = 0.6;
        double[] offsets = [.. Enumerable.Range(0, _judged.Length).Select(Of)];
        double Product(int lag) => offsets.Zip(offsets.Skip(lag), (first, second) => first * second).Sum();
        return Enumerable.Range(2, LongestPeriod - 1).Max(Product) > LeastCorrelation * Product(0);
    }

    /// <summary>Each run of a line, less the mean of the lines around it and itself.</summary>
    [MethodImpl(Jit.Hot)]
    private double[] RunsOf(int line, int before, int after)
    {
        int first = Math.Max(0, line - before);
        int end = Math.Min(_lines, line + after + 1);
        var runs = new double[Runs];
        for (int other = first; other < end; other++)
        {
            double[] means = MeansOf(other);
            for (int run = 0; run < Runs; run++)
                runs[run] += means[run];
        }

        double[] own = MeansOf(line);
        for (int run = 0; run < Runs; run++)
            runs[run] = own[run] - (runs[run] / (end - first));
        return runs;
    }

    [MethodImpl(Jit.Hot)]
    private double[] MeansOf(int line)
    {
        if (_means[line] is { } known)
            return known;
        int runLength = Math.Min(LongestRun, _length / Runs);
        var means = new double[Runs];
        for (int run = 0; run < Runs; run++)
        {
            int start = (line * _toNextLine) + ((int)((long)(_length - runLength) * run / (Runs - 1)) * _along);
            int sum = 0;
            for (int step = 0; step < runLength; step++)
                sum += _levels[start + (step * _along)];
            means[run] = (double)sum / runLength;
        }

        return _means[line] = means;
    }
}
