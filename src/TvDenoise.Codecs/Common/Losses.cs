namespace TvDenoise.Codecs;

/// <summary>Warnings that several formats share.</summary>
internal static class Losses
{
    public const string RepeatedProfile = "It has more than one ICC profile, and only the first was kept.";

    public const string OutsidePalette = "Some of its pixels lie outside its palette, and were made black.";

    public static string Damaged(string part) => $"Its {part} is damaged, and was left out.";
}
