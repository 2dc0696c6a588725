namespace TvDenoise.Codecs.Pdf;

/// <summary>PDF's matrix [a b c d e f]. A picture is the unit square, with its first row at the top.</summary>
internal readonly record struct Transform(double A, double B, double C, double D, double E, double F)
{
    public static Transform Identity => new(1, 0, 0, 1, 0, 0);

    /// <summary>For what has no one place, such as the picture in a pattern.</summary>
    public static Transform Nowhere => default;

    /// <summary>The length of a picture's rows.</summary>
    public double Width => Math.Sqrt((A * A) + (B * B));

    public double Height => Math.Sqrt((C * C) + (D * D));

    public double Area => Math.Abs((A * D) - (B * C));

    public Box Bounds => new(
        E + Math.Min(A, 0) + Math.Min(C, 0),
        F + Math.Min(B, 0) + Math.Min(D, 0),
        E + Math.Max(A, 0) + Math.Max(C, 0),
        F + Math.Max(B, 0) + Math.Max(D, 0));

    /// <summary>The nearest of EXIF's eight ways to turn a picture for display.</summary>
    public int Orientation => Math.Abs(A) >= Math.Abs(B)
        ? (A >= 0, D >= 0) switch { (true, true) => 1, (false, true) => 2, (false, false) => 3, (true, false) => 4 }
        : (B >= 0, C >= 0) switch { (false, false) => 5, (false, true) => 6, (true, true) => 7, (true, false) => 8 };

    public static Transform Of(IReadOnlyList<double> numbers) =>
        numbers is [var a, var b, var c, var d, var e, var f] ? new(a, b, c, d, e, f) : Identity;

    /// <summary>Clockwise, as a page is turned for display, and in units of so many points.</summary>
    public static Transform Turn(double degrees, double unit)
    {
        double cosine = unit * Math.Cos(degrees * Math.PI / 180);
        double sine = unit * Math.Sin(degrees * Math.PI / 180);
        return new(cosine, -sine, sine, cosine, 0, 0);
    }

    public Transform Then(Transform next) => new(
        (A * next.A) + (B * next.C),
        (A * next.B) + (B * next.D),
        (C * next.A) + (D * next.C),
        (C * next.B) + (D * next.D),
        (E * next.A) + (F * next.C) + next.E,
        (E * next.B) + (F * next.D) + next.F);
}

internal readonly record struct Box(double Left, double Bottom, double Right, double Top)
{
    public double Area => Math.Max(0, Right - Left) * Math.Max(0, Top - Bottom);

    /// <summary>From any two opposite corners.</summary>
    public static Box? Of(double[] corners) => corners is [var x0, var y0, var x1, var y1]
        ? new Box(Math.Min(x0, x1), Math.Min(y0, y1), Math.Max(x0, x1), Math.Max(y0, y1))
        : null;

    public Box Within(Box other) => new(
        Math.Max(Left, other.Left),
        Math.Max(Bottom, other.Bottom),
        Math.Min(Right, other.Right),
        Math.Min(Top, other.Top));
}
