using static TvDenoise.Imaging.Tests.Pictures;

namespace TvDenoise.Imaging.Tests;

/// <summary>A page to draw on and to scan, which remembers where its ink is.</summary>
internal sealed class Sheet
{
    public const int Width = 360;
    public const int Height = 240;
    public const double Paper = 235;
    public const double Black = 30;

    private const int Stroke = 3;

    private readonly double[,] _levels = new double[Width, Height];
    private readonly bool[,] _isInk = new bool[Width, Height];

    public Sheet() => Box(0, 0, Width, Height, Paper, isInk: false);

    public Sheet Box(int left, int top, int width, int height, double level, bool isInk = true)
    {
        for (int y = top; y < top + height; y++)
        {
            for (int x = left; x < left + width; x++)
                (_levels[x, y], _isInk[x, y]) = (level, isInk);
        }

        return this;
    }

    /// <summary>A line of "H.H.H.", 18 pixels high.</summary>
    public Sheet Line(int top, double level = Black, bool isInk = true)
    {
        for (int left = 30; left < Width - 50; left += 28)
        {
            Box(left, top, Stroke, 18, level, isInk);
            Box(left + 10, top, Stroke, 18, level, isInk);
            Box(left, top + 8, 10, Stroke, level, isInk);
            Box(left + 19, top + 15, Stroke, Stroke, level, isInk);
        }

        return this;
    }

    public Sheet Text() => Line(20).Line(55).Line(200);

    /// <param name="light">By x and y, from 0 to 1.</param>
    public TvImage Scan(double sigma = 3, Func<int, int, double> light = null) =>
        Draw(Width, Height, 1, (x, y, _) => Blurred(x, y, 1) * (light?.Invoke(x, y) ?? 1)).Noisy(sigma);

    /// <summary>The light that this sheet lets through when it is the back of another.</summary>
    public double FromBehind(int x, int y) => 0.8 + (0.2 * Blurred(Width - 1 - x, y, 4) / Paper);

    /// <summary>The pixels of a result that are wrong, even if a border may be off by one.</summary>
    public int Faults(TvImage result)
    {
        double[] bits = result.GetSamples();
        bool CameOutInk(int x, int y) => bits[(y * Width) + x] == 0;
        bool IsFault(int x, int y) =>
            !Around(x, y, 1).Any(near => _isInk[near.X, near.Y] == CameOutInk(x, y));
        return Enumerable.Range(0, bits.Length).Count(pixel => IsFault(pixel % Width, pixel / Width));
    }

    private static IEnumerable<(int X, int Y)> Around(int x, int y, int reach) =>
        from down in Enumerable.Range(-reach, (2 * reach) + 1)
        from right in Enumerable.Range(-reach, (2 * reach) + 1)
        select (Math.Clamp(x + right, 0, Width - 1), Math.Clamp(y + down, 0, Height - 1));

    private double Blurred(int x, int y, int reach)
    {
        double sum = 0;
        double weights = 0;
        foreach (var (nearX, nearY) in Around(x, y, reach))
        {
            double weight = (reach + 0.5 - Math.Abs(nearX - x)) * (reach + 0.5 - Math.Abs(nearY - y));
            sum += weight * _levels[nearX, nearY];
            weights += weight;
        }

        return sum / weights;
    }
}
