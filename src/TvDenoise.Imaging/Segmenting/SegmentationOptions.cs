using TvDenoise.Solver;

namespace TvDenoise.Imaging;

/// <summary>How to turn a picture into two values, each one grey or three colours up to 255.</summary>
/// <param name="Foreground">One of the values. Without both, they are found on each page.</param>
/// <param name="Background">The other value.</param>
/// <param name="Beta">The weight of the total variation. By default it is chosen from the noise.</param>
public sealed record SegmentationOptions(
    double[]? Foreground = null, double[]? Background = null, double? Beta = null)
{
    /// <inheritdoc cref="DenoiseOptions.Neighborhood"/>
    public int Neighborhood { get; init; } = 4;

    /// <inheritdoc cref="DenoiseOptions.Weights"/>
    public Weighting Weights { get; init; }

    /// <summary>Whether values that were found are painted as they are, not as black and white.</summary>
    public bool KeepColor { get; init; }

    /// <summary>
    /// Whether each page is ink on paper, which is measured in place of two values. The result has one bit.
    /// </summary>
    public bool Document { get; init; }

    /// <summary>A factor on the automatic Beta.</summary>
    public double? Strength { get; init; }

    internal DenoiseOptions Energy =>
        new() { Beta = Beta, Strength = Strength, Neighborhood = Neighborhood, Weights = Weights };

    /// <inheritdoc cref="DenoiseOptions.Validate"/>
    public void Validate()
    {
        OptionRules.Refuse(
            Beta is not null && Strength is not null,
            "`Strength` steers the automatic Beta, which `Beta` replaces. Use one of the two.");
        Energy.Validate();
        bool shapesTwoValues = (Foreground ?? Background) is not null || KeepColor;
        OptionRules.Refuse(
            Document && (shapesTwoValues || Neighborhood != 4 || Weights != default),
            "`Document` finds ink and paper itself, and weighs its own edges. "
            + "Leave out `Foreground`, `Background`, `KeepColor`, `Neighborhood` and `Weights`.");
        OptionRules.Refuse(
            (Foreground is null) != (Background is null),
            "Give both `Foreground` and `Background`, or neither to have them found.");
        if (Foreground is null || Background is null)
            return;
        OptionRules.Refuse(
            !IsTone(Foreground) || !IsTone(Background),
            "`Foreground` and `Background` each take one grey value, "
            + "or three for red, green and blue, from 0 to 255.");
        OptionRules.Refuse(
            Tone.Of(Foreground) == Tone.Of(Background),
            "`Foreground` and `Background` must differ.");
    }

    private static bool IsTone(double[] values) =>
        values.Length is 1 or 3 && Array.TrueForAll(values, value => value is >= 0 and <= Page.White);
}
