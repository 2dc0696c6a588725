namespace TvDenoise.Imaging;

internal static class LevelLines
{
    /// <summary>
    /// Black where the brightness crosses a multiple of the step on the way to the next pixel
    /// right or down, and white elsewhere.
    /// </summary>
    public static Page Draw(Page page, double step, Workers workers)
    {
        return page.Canvas(color: false).Paint((_, pixel) => IsOnLine(pixel) ? 0 : Page.White, workers);

        bool IsOnLine(int pixel)
        {
            int right = pixel + 1;
            int below = pixel + page.Width;
            bool crossesRight = right % page.Width != 0 && Band(right) != Band(pixel);
            return crossesRight || (below < page.PixelCount && Band(below) != Band(pixel));
        }

        double Band(int pixel) => Math.Floor(page.Brightness(pixel) / step);
    }
}
