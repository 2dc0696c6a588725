namespace TvDenoise.Imaging;

/// <summary>What the strength of noise may depend on.</summary>
/// <param name="X">From 0 at the page's left to 1 at its right.</param>
/// <param name="Y">From 0 at its top to 1 at its bottom.</param>
/// <param name="Brightness">The mean of the colours thereabouts, where white is 255.</param>
internal readonly record struct Site(double X, double Y, double Brightness);
