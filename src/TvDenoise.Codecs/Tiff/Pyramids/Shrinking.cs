using System.Runtime.CompilerServices;
using TvDenoise.Imaging;

namespace TvDenoise.Codecs.Tiff;

/// <summary>Makes a level of a pyramid from its page: each pixel is the mean of those that it covers.</summary>
internal sealed class Shrinking
{
    /// <summary>A level is compared with its page at no more than this many places along each side.</summary>
    private const int MostProbes = 128;

    /// <summary>A level follows its page with a slope of about 1, and another picture with 0.</summary>
    private const double LeastSlope = 0.5;

    /// <summary>On a blank page there is no slope to see, and the brightness must agree within this share.</summary>
    private const double BlankTolerance = 0.02;

    private readonly Page _page;
    private readonly Scale _scale;
    private readonly ushort[]? _alpha;

    public Shrinking(Page page, Scale scale)
    {
        _page = page;
        _scale = scale;
        _alpha = page.Alpha is null ? null : page.Levels(page.Colors.Length);
    }

    /// <summary>Finds how a level lies on its page, since writers round its size in several ways.</summary>
    /// <returns>Null if it does not show the page.</returns>
    public static Scale? ScaleOf(Page level, Page page)
    {
        var stretched = new Scale((double)page.Width / level.Width, (double)page.Height / level.Height);
        double factor = Math.Max(stretched.Across, stretched.Down);
        double halvings = Math.Log(factor, 2);
        double[] whole = [Math.Round(factor), Math.Pow(2, Math.Floor(halvings)), Math.Pow(2, Math.Ceiling(halvings))];
        return whole.Select(both => new Scale(both, both)).Prepend(stretched).Distinct()
            .Select(scale => (Scale: scale, Misfit: new Shrinking(page, scale).Misfit(level)))
            .Where(fit => fit.Misfit is not null)
            .OrderBy(fit => fit.Misfit)
            .FirstOrDefault().Scale;
    }

    /// <summary>The level with new colours. It keeps its alpha, its missing samples and its padding.</summary>
    public Page Repaint(Page level, Workers workers)
    {
        Page canvas = level.ConvertTo(_page.Type);
        canvas = _page with
        {
            Width = level.Width,
            Height = level.Height,
            Colors = _page.IsColor ? canvas.RedGreenBlue : [canvas.Colors[0]],
            Alpha = _page.Alpha is null ? null : canvas.Alpha,
        };
        return canvas.Paint(ValueAt, workers);

        double ValueAt(int color, int pixel)
        {
            double own = canvas.Value(color, pixel);
            double mean = Mean(color, pixel % level.Width, pixel / level.Width);
            return double.IsFinite(own) && double.IsFinite(mean) ? mean : own;
        }
    }

    private static IEnumerable<int> Probes(int length)
    {
        int count = Math.Min(length, MostProbes);
        return Enumerable.Range(0, count).Select(probe => (int)((probe + 0.5) * length / count));
    }

    /// <returns>The mean squared difference in brightness, or null for another picture.</returns>
    private double? Misfit(Page level)
    {
        (double Ours, double Theirs)[] pairs =
        [
            .. from y in Probes(level.Height)
               from x in Probes(level.Width)
               let ours = Enumerable.Range(0, _page.Colors.Length).Average(color => Mean(color, x, y))
               let theirs = level.Brightness((y * level.Width) + x)
               where double.IsFinite(ours + theirs)
               select (ours, theirs),
        ];
        if (pairs.Length == 0)
            return 0;

        double ourMean = pairs.Average(pair => pair.Ours);
        double theirMean = pairs.Average(pair => pair.Theirs);
        double variance = pairs.Average(pair => Statistics.Square(pair.Ours - ourMean));
        double covariance = pairs.Average(pair => (pair.Ours - ourMean) * (pair.Theirs - theirMean));
        double misfit = pairs.Average(pair => Statistics.Square(pair.Ours - pair.Theirs));

        bool follows = covariance > LeastSlope * variance;
        bool isAlike = misfit <= Statistics.Square(BlankTolerance * ourMean);
        return follows || isAlike ? misfit : null;
    }

    /// <returns>Where white is 255. NaN if the pixel covers nothing that is there to be seen.</returns>
    [MethodImpl(Jit.Hot)]
    private double Mean(int color, int x, int y)
    {
        double left = x * _scale.Across;
        double top = y * _scale.Down;
        double right = Math.Min(left + _scale.Across, _page.Width);
        double bottom = Math.Min(top + _scale.Down, _page.Height);
        ushort[]? levels = _page is { Type.IsFloat: false, NoData: null } ? _page.Colors[color].Levels : null;
        double step = Page.White / _page.Type.MaxLevel;
        double sum = 0;
        double area = 0;
        for (int row = (int)top; row < bottom; row++)
        {
            double height = Overlap(row, top, bottom);
            for (int column = (int)left; column < right; column++)
            {
                int pixel = (row * _page.Width) + column;
                double value = levels is null ? _page.Value(color, pixel) : levels[pixel] * step;
                if (!double.IsFinite(value))
                    continue;
                double weight = height * Overlap(column, left, right) * (_alpha?[pixel] ?? 1);
                sum += weight * value;
                area += weight;
            }
        }

        return area > 0 ? sum / area : double.NaN;
    }

    [MethodImpl(Jit.Inline)]
    private static double Overlap(int pixel, double start, double end) =>
        (pixel + 1 < end ? pixel + 1 : end) - (pixel > start ? pixel : start);

    /// <summary>The pixels of the page to one of the level.</summary>
    internal sealed record Scale(double Across, double Down);
}
