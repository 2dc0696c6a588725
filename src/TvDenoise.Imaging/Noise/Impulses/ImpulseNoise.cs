using System.Runtime.CompilerServices;

namespace TvDenoise.Imaging;

/// <summary>Single samples that lost their value at random: specks, hot pixels, salt and pepper.</summary>
/// <param name="Rate">The share of the samples that are hit.</param>
/// <param name="Power">The mean square error that they cause, where white is 255.</param>
/// <param name="Far">The difference, in the file's levels, that grain does not explain.</param>
internal sealed record ImpulseNoise(double Rate, double Power, int Far)
{
    /// <summary>The lone dots that are the picture's own, as in a halftone, for each impulse.</summary>
    public double OwnDots { get; init; }

    /// <summary>
    /// The difference from its neighbours, in levels, from which a sample is taken for one of them.
    /// </summary>
    public double LeastHeight { get; init; }

    /// <summary>Whether they lie on a page of two tones.</summary>
    public bool AreSpecks { get; init; }

    /// <summary>
    /// Whether a sample is far beyond all its neighbours, the more so the more they differ.
    /// </summary>
    [MethodImpl(Jit.Inline)]
    public static bool IsLone(int level, int low, int high, int far)
    {
        int margin = far + (2 * (high - low));
        return level > high + margin || level < low - margin;
    }

    /// <summary>
    /// Gives each sample of a piece of a row the median of its neighbourhood, if it is far from
    /// that.
    /// </summary>
    [MethodImpl(Jit.Hot)]
    public void Repair(QuantizedPage page, int color, int left, int y, Span<ushort> row)
    {
        int width = page.Page.Width;
        int innerRow = Math.Clamp(y, 1, page.Page.Height - 2);
        for (int x = 0; x < row.Length; x++)
        {
            int innerColumn = Math.Clamp(left + x, 1, width - 2);
            int median = new Surroundings(page.Colors[color], (innerRow * width) + innerColumn, width).Median();
            if (Math.Abs(row[x] - median) > LeastHeight)
                row[x] = (ushort)median;
        }
    }
}
