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

    /// <summary>The small levels are made from bins of this side, which spares each a pass over the page.</summary>
    private const int Bin = 4;

    private readonly Page _page;
    private readonly Workers _workers;
    private readonly ushort[]? _alpha;
    private readonly Lazy<Shrinking> _binned;

    public Shrinking(Page page, Workers workers)
    {
        _page = page;
        _workers = workers;
        _alpha = page.Alpha is null ? null : page.Levels(page.Colors.Length);
        _binned = new Lazy<Shrinking>(() => new Shrinking(Binned(), workers));
    }

    /// <summary>Finds how a level lies on its page, since writers round its size in several ways.</summary>
    /// <returns>Null if it does not show the page.</returns>
    public Scale? ScaleOf(Page level)
    {
        var stretched = new Scale((double)_page.Width / level.Width, (double)_page.Height / level.Height);
        double factor = Math.Max(stretched.Across, stretched.Down);
        double halvings = Math.Log(factor, 2);
        double[] whole = [Math.Round(factor), Math.Pow(2, Math.Floor(halvings)), Math.Pow(2, Math.Ceiling(halvings))];
        return whole.Select(both => new Scale(both, both)).Prepend(stretched).Distinct()
            .Select(scale => (Scale: scale, Misfit: Misfit(level, scale)))
            .Where(fit => fit.Misfit is not null)
            .OrderBy(fit => fit.Misfit)
            .FirstOrDefault().Scale;
    }

    /// <summary>The level with new colours. It keeps its alpha, its missing samples and its padding.</summary>
    public Page Repaint(Page level, Scale scale)
    {
        var mean = MeansAt(scale);
        Page canvas = level.ConvertTo(_page.Type);
        canvas = _page with
        {
            Width = level.Width,
            Height = level.Height,
            Colors = _page.IsColor ? canvas.RedGreenBlue : [canvas.Colors[0]],
            Alpha = _page.Alpha is null ? null : canvas.Alpha,
        };
        return canvas.Paint(ValueAt, _workers);

        double ValueAt(int color, int pixel)
        {
            double own = canvas.Value(color, pixel);
            double value = mean(color, pixel % level.Width, pixel / level.Width);
            return double.IsFinite(own) && double.IsFinite(value) ? value : own;
        }
    }

    private static IEnumerable<int> Probes(int length)
    {
        int count = Math.Min(length, MostProbes);
        return Enumerable.Range(0, count).Select(probe => (int)((probe + 0.5) * length / count));
    }

    /// <returns>The mean squared difference in brightness, or null for another picture.</returns>
    private double? Misfit(Page level, Scale scale)
    {
        var mean = MeansAt(scale);
        (double Ours, double Theirs)[] pairs =
        [
            .. from y in Probes(level.Height)
               from x in Probes(level.Width)
               let ours = Enumerable.Range(0, _page.Colors.Length).Average(color => mean(color, x, y))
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

    /// <returns>By colour, column and row of the level.</returns>
    private Func<int, int, int, double> MeansAt(Scale scale)
    {
        // A pixel must cover many bins, unless its edges are theirs.
        static bool SuitsBins(double side) => side % Bin == 0 || side >= Bin * Bin;
        return SuitsBins(scale.Across) && SuitsBins(scale.Down)
            ? _binned.Value.MeansAt(new Scale(scale.Across / Bin, scale.Down / Bin))
            : (color, x, y) => Mean(scale, color, x, y);
    }

    /// <summary>In floats, so that nothing is rounded twice.</summary>
    private Page Binned()
    {
        int width = ((_page.Width - 1) / Bin) + 1;
        int height = ((_page.Height - 1) / Bin) + 1;
        var scale = new Scale(Bin, Bin);
        var canvas = new Page(width, height, SampleType.Float(64), new Channel[_page.Colors.Length]);
        return canvas.Paint((color, pixel) => Mean(scale, color, pixel % width, pixel / width), _workers);
    }

    /// <returns>Where white is 255. NaN if the pixel covers nothing that is there to be seen.</returns>
    [MethodImpl(Jit.Hot)]
    private double Mean(Scale scale, int color, int x, int y)
    {
        double left = x * scale.Across;
        double top = y * scale.Down;
        double right = Math.Min(left + scale.Across, _page.Width);
        double bottom = Math.Min(top + scale.Down, _page.Height);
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
