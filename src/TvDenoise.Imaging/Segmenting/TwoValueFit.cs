namespace TvDenoise.Imaging;

/// <summary>
/// Finds out whether a page has more to it than two values and noise, such as a shadow or faint print.
/// </summary>
internal static class TwoValueFit
{
    public const string Warning =
        "Two values do not fit it, so shadows may have turned dark and faint marks vanished. "
        + "For ink on paper, use `Document`.";

    private const int Side = 3;
    private const int MostBlocks = 20_000;

    /// <summary>
    /// A block is off when nearly all of its pixels are, by this share of the contrast and the same way.
    /// </summary>
    private const double FarOff = 0.2;
    private const int PixelsOff = 7;

    /// <summary>Noise of 0.4 contrasts puts one block in a hundred off.</summary>
    private const double MostOffShare = 0.02;

    /// <param name="labels">0 for the dark value, and 1 for the light one.</param>
    public static bool Holds(Page page, Tone dark, Tone light, int[] labels)
    {
        int across = page.Width / Side;
        int blocks = across * (page.Height / Side);
        int count = Math.Min(blocks, MostBlocks);
        Tone axis = light - dark;
        double Residual(int pixel) => ((Tone.At(page, pixel) - dark).Dot(axis) / axis.Dot(axis)) - labels[pixel];

        int[] offsets = [.. Enumerable.Range(0, Side * Side).Select(at => (at / Side * page.Width) + (at % Side))];
        var random = new SplitMix(0);
        int blocksOff = 0;
        for (int sample = 0; sample < count; sample++)
        {
            int row = Math.DivRem((int)(random.Next() * blocks), across, out int column);
            int corner = Side * ((row * page.Width) + column);
            double[] residuals = Array.ConvertAll(offsets, offset => Residual(corner + offset));
            int lighter = residuals.Count(residual => residual > FarOff);
            int darker = residuals.Count(residual => residual < -FarOff);
            blocksOff += Math.Max(lighter, darker) >= PixelsOff ? 1 : 0;
        }

        return blocksOff <= MostOffShare * count;
    }
}
