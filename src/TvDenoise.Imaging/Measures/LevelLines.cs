using TvDenoise.Solver;

namespace TvDenoise.Imaging;

internal static class LevelLines
{
    /// <summary>Black where the brightness crosses a multiple of the step on the way to the next pixel right or down; white elsewhere.</summary>
    public static TvImage Draw(TvImage image, double step, Workers workers) => image.Derived("level-lines", [.. image.Pages.Select(page =>
    {
        double Band(int pixel) => Math.Floor(page.Brightness(pixel) / step);
        return page.Canvas(color: false).Paint(
            (_, pixel) => ((pixel + 1) % page.Width != 0 && Band(pixel + 1) != Band(pixel))
                || (pixel + page.Width < page.PixelCount && Band(pixel + page.Width) != Band(pixel)) ? 0 : Plane.White,
            workers);
    })]);
}
