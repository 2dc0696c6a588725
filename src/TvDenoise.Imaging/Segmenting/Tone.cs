namespace TvDenoise.Imaging;

/// <summary>A colour where white is 255. A grey has all three alike.</summary>
internal readonly record struct Tone(double Red, double Green, double Blue)
{
    public double Brightness => (Red + Green + Blue) / 3;

    public bool IsGrey => Red == Green && Green == Blue;

    public double this[int color] => color switch
    {
        0 => Red,
        1 => Green,
        _ => Blue,
    };

    public static Tone Of(params double[] values) =>
        new(values[0], values[1 % values.Length], values[2 % values.Length]);

    public static Tone At(Page page, int pixel) =>
        new(page.Value(0, pixel), page.Value(1, pixel), page.Value(2, pixel));

    public static Tone operator -(Tone a, Tone b) =>
        new(a.Red - b.Red, a.Green - b.Green, a.Blue - b.Blue);

    /// <summary>The mean of the products, so that for greys it is their product.</summary>
    public double Dot(Tone other) => ((Red * other.Red) + (Green * other.Green) + (Blue * other.Blue)) / 3;

    public double DistanceTo(Tone other) => Math.Sqrt((this - other).Dot(this - other));
}
