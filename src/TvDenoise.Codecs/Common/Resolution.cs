namespace TvDenoise.Codecs;

/// <summary>Pixels per inch.</summary>
internal sealed record Resolution(double X, double Y)
{
    public const double InchesPerMeter = 1 / 0.0254;

    private const double MostPerUnit = 1e7;

    /// <returns>Null for numbers that are no resolution.</returns>
    public static Resolution? Of(double x, double y, double inchesPerUnit)
    {
        bool isSane = x is > 0 and < MostPerUnit && y is > 0 and < MostPerUnit;
        return isSane ? new(x / inchesPerUnit, y / inchesPerUnit) : null;
    }

    /// <summary>The whole pixels in so many inches, from 1 to <paramref name="most"/>.</summary>
    public (long X, long Y) Per(double inches, long most)
    {
        long Pixels(double perInch) => Math.Clamp((long)Math.Round(perInch * inches), 1, most);
        return (Pixels(X), Pixels(Y));
    }
}
