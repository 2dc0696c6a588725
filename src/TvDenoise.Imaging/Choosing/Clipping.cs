using System.Runtime.CompilerServices;

namespace TvDenoise.Imaging;

/// <summary>Noise that was cut off at black or white has pulled the picture's mean towards grey.</summary>
internal static class Clipping
{
    // A fit to the clipped Gaussian: by how many of its remaining sigmas the mean has moved, for a
    // share of clipped samples up to a half.
    private const double Linear = 0.3;
    private const double Quadratic = 2.2;
    private const double MostShare = 0.5;

    /// <summary>
    /// How far the truth lies above the mean in a square of a tile, along an axis, in sigmas.
    /// </summary>
    [MethodImpl(Jit.Hot)]
    public static double Bias(Patch tile, ColorAxis axis, int left, int top, int side)
    {
        int right = Math.Min(left + side, tile.Width);
        int bottom = Math.Min(top + side, tile.Height);
        int white = tile.Source.Page.Type.MaxLevel;
        double bias = 0;
        for (int color = 0; color < tile.ColorCount; color++)
        {
            int whiteLessBlack = 0;
            for (int y = top; y < bottom; y++)
            {
                foreach (int level in tile.Row(color, y).Slice(left, right - left))
                {
                    whiteLessBlack += level == white ? 1 : 0;
                    whiteLessBlack -= level == 0 ? 1 : 0;
                }
            }

            double share = Math.Min(MostShare, Math.Abs(whiteLessBlack) / (double)((right - left) * (bottom - top)));
            bias += axis.WeightOf(color) * Math.Sign(whiteLessBlack) * share * (Linear + (Quadratic * share));
        }

        return bias / axis.Length;
    }
}
