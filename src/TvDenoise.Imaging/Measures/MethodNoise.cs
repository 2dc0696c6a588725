using TvDenoise.Solver;

namespace TvDenoise.Imaging;

/// <summary>What denoising took away: the noisy picture less the result, where white is 255.</summary>
public sealed class MethodNoise
{
    internal const double DefaultScale = 10;
    private const double MidGrey = 127;

    internal MethodNoise(TvImage result, TvImage noisy, double scale, Workers workers)
    {
        result.RequireSizeOf(noisy, "reference");
        double count = 0, sum = 0, squares = 0, pairs = 0, steps = 0;
        var pages = new Page[result.PageCount];
        for (int number = 0; number < pages.Length; number++)
        {
            Page v = noisy.Pages[number], u = result.Pages[number].OnScaleOf(v);
            pages[number] = u.Canvas(u.IsColor || v.IsColor).Paint((color, pixel) => MidGrey + (scale * Removed(v, u, color, pixel)), workers);
            var above = new double[u.Width];
            for (int color = 0; color < pages[number].Colors.Length; color++)
            {
                for (int y = 0, pixel = 0; y < u.Height; y++)
                {
                    workers.Token.ThrowIfCancellationRequested();
                    for (int x = 0; x < u.Width; x++, pixel++)
                    {
                        double removed = Removed(v, u, color, pixel), across = x > 0 ? removed - above[x - 1] : 0, down = y > 0 ? removed - above[x] : 0;
                        (count, sum, squares) = (count + 1, sum + removed, squares + (removed * removed));
                        (pairs, steps, above[x]) = (pairs + Math.Min(x, 1) + Math.Min(y, 1), steps + (across * across) + (down * down), removed);
                    }
                }
            }
        }

        (Name, SourcePath, Mean, Image) = (result.Name, result.SourcePath, sum / count, result.Derived("method-noise", pages));
        double variance = Math.Max(0, (squares / count) - (Mean * Mean));
        StandardDeviation = Math.Sqrt(variance);

        // Independent neighbours differ by twice the variance, on average in the square.
        Structure = variance > 1e-12 && pairs > 0 ? Math.Clamp(1 - (steps / pairs / (2 * variance)), -1, 1) : 0;
    }

    public string Name { get; }

    public string? SourcePath { get; }

    public double Mean { get; }

    public double StandardDeviation { get; }

    /// <summary>The correlation between adjacent pixels of what was removed: 0 for white noise, and towards 1 as shapes go with it.</summary>
    public double Structure { get; }

    /// <summary>127 + Scale * (noisy - result).</summary>
    public TvImage Image { get; }

    internal static double Removed(Page noisy, Page result, int color, int pixel)
    {
        double removed = noisy.Value(color, pixel) - result.Value(color, pixel);
        return double.IsFinite(removed) ? removed : 0;
    }
}
