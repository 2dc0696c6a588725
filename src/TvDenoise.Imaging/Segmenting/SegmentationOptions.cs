using TvDenoise.Solver;

namespace TvDenoise.Imaging;

/// <summary>What the user asked of a segmentation. Values are one grey or three colours, where white is 255.</summary>
internal sealed record SegmentationOptions(double[]? Foreground = null, double[]? Background = null, double? Beta = null)
{
    public int Neighborhood { get; init; } = 4;

    public Weighting Weights { get; init; }

    /// <summary>Whether values that were found are painted as they are, not as black and white.</summary>
    public bool KeepColor { get; init; }

    public void Check()
    {
        OptionRules.Check(new DenoiseOptions { Beta = Beta, Neighborhood = Neighborhood, Weights = Weights }, hasMask: false);
        OptionRules.Refuse((Foreground is null) != (Background is null), "Give both -Foreground and -Background, or neither to have them found.");
        if (Foreground is null || Background is null)
            return;
        OptionRules.Refuse(Foreground.Length is not (1 or 3) || Background.Length is not (1 or 3) || !Foreground.Concat(Background).All(value => value is >= 0 and <= Plane.White),
            "-Foreground and -Background each take one grey value, or three for red, green and blue, from 0 to 255.");
        OptionRules.Refuse(Tone.Of(Foreground) == Tone.Of(Background), "-Foreground and -Background must differ.");
    }
}
