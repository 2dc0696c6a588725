using static System.FormattableString;

namespace TvDenoise.Imaging;

/// <summary>What was measured on one segmented page. Levels are on the scale where white is 255.</summary>
public sealed class PageFigures
{
    internal PageFigures()
    {
    }

    /// <summary>Its number, from 1.</summary>
    public int Page { get; internal set; }

    /// <summary>The usual brightness of the paper, or that of the lighter value.</summary>
    public double PaperLevel { get; internal init; }

    /// <summary>The usual brightness of the ink, or that of the darker value. Null for a blank page.</summary>
    public double? InkLevel { get; internal init; }

    /// <summary>In pixels. Null unless the page was taken as a document, and has strokes.</summary>
    public double? StrokeWidth { get; internal init; }

    /// <summary>The standard deviation of the noise. Null where it was not needed.</summary>
    public double? NoiseSigma { get; internal init; }

    /// <summary>The weight of the total variation. Null for a page that needed no cut.</summary>
    public double? Beta { get; internal init; }

    /// <summary>The share of the pixels that got the darker value, from 0 to 1.</summary>
    public double InkShare { get; internal init; }

    /// <summary>Whether every sample of the result is that of the input.</summary>
    public bool IsUnchanged { get; internal set; }

    /// <summary>False only for a cut that was not proved to be a minimum.</summary>
    internal bool IsExact { get; init; } = true;

    /// <summary>
    /// False for a photograph, or another page that the result does not stand for. A warning says which.
    /// </summary>
    internal bool IsExplained { get; init; } = true;

    internal IReadOnlyList<string> Warnings { get; init; } = [];

    /// <summary>The page's number and its share of ink.</summary>
    public override string ToString() => Invariant($"{Page}: {InkShare:0.0%} ink");
}
