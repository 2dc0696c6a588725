namespace TvDenoise.Imaging;

/// <summary>What the strength of noise may depend on: a place, and its colours, where white is 255.</summary>
/// <param name="X">From 0 at the page's left to 1 at its right.</param>
/// <param name="Y">From 0 at its top to 1 at its bottom.</param>
internal readonly record struct Site(double X, double Y, double Red, double Green, double Blue)
{
    public double Brightness { get; } = (Red + Green + Blue) / 3;

    /// <param name="colors">Grey, or red, green and blue.</param>
    public static Site Of(double x, double y, ReadOnlySpan<double> colors) =>
        new(x, y, colors[0], colors[1 % colors.Length], colors[2 % colors.Length]);

    /// <summary>The colours, weighed as their variances are along an axis.</summary>
    public double LightAlong(ColorAxis axis) =>
        ((axis.Red * axis.Red * Red) + (axis.Green * axis.Green * Green) + (axis.Blue * axis.Blue * Blue))
        / axis.SquaredLength;
}
