using System.Globalization;
using System.Text;
using System.Text.RegularExpressions;
using TvDenoise.Imaging;

namespace TvDenoise.Codecs.Tiff;

/// <summary>A page's description, in which some programs say what the pages are.</summary>
internal sealed class Description(TiffEntry entry)
{
    /// <summary>OME's root element comes after a declaration and a comment at most.</summary>
    private const int LongestPreamble = 4096;

    private const string ShapePattern = @"""shape"": *\[([^\]]*)";
    private const string AxesPattern = @"""axes"": *""([A-Z]*)";

    public TiffEntry Entry => entry;

    public string Text => field ??= Encoding.UTF8.GetString(entry.Data).TrimEnd('\0');

    public bool IsImageJ => entry.Data.Has("ImageJ="u8);

    public bool IsAperio => entry.Data.Has("Aperio"u8);

    public bool IsOme => Start.IndexOf("<OME"u8) >= 0 || Start.IndexOf(":OME "u8) >= 0;

    /// <summary>Whether it is tifffile's JSON, with the shape of an array.</summary>
    public bool IsShape => entry.Data.Has("{"u8) && Start.IndexOf("\"shape\":"u8) >= 0;

    /// <summary>Whether it states the number, the size or the type of the pages.</summary>
    public bool IsStructural => IsImageJ || IsShape || IsOme;

    /// <summary>Whether dropping it loses nothing that the pages do not show.</summary>
    public bool IsBareShape =>
        IsShape
        && entry.Data.Length < LongestPreamble
        && Regex.IsMatch(Text, $@"^\{{{ShapePattern}\]\}} *$");

    /// <summary>Whether tifffile left out the directories after this one.</summary>
    public bool IsTruncatedShape =>
        IsShape && entry.Data.AsSpan().IndexOf("\"truncated\": true"u8) >= 0;

    public double[] Shape =>
        [.. Group(ShapePattern).Split(',').Select(size => ParsePositive(size) ?? 1)];

    /// <summary>A letter for each size of <see cref="Shape"/>, or none.</summary>
    public string Axes => Group(AxesPattern);

    private ReadOnlySpan<byte> Start =>
        entry.Data.AsSpan(0, Math.Min(entry.Data.Length, LongestPreamble));

    public static IEnumerable<Description> Of(TiffDirectory tags) =>
        tags.Descriptions.Select(entry => new Description(entry));

    /// <returns>Null for anything but a finite number.</returns>
    public static double? ParseNumber(string? text)
    {
        CultureInfo culture = CultureInfo.InvariantCulture;
        bool isNumber = double.TryParse(text, NumberStyles.Float, culture, out double value);
        return isNumber && double.IsFinite(value) ? value : null;
    }

    public static double? ParsePositive(string? text) =>
        ParseNumber(text) is > 0 and var value ? value : null;

    /// <summary>Replaces a pattern in a text of any encoding, and keeps every other byte.</summary>
    public static TiffEntry Replace(TiffEntry text, string pattern, string replacement)
    {
        var latin1 = Encoding.GetEncoding("iso-8859-1");
        string before = latin1.GetString(text.Data);
        string after = Regex.Replace(before, pattern, replacement, RegexOptions.Multiline);
        return after == before ? text : new TiffEntry(text.Type, latin1.GetBytes(after));
    }

    /// <summary>How many samples the shape has in all.</summary>
    public double ShapeSamples() => Shape.Aggregate((product, size) => product * size);

    public double? ImageJNumber(string key) => ParsePositive(Group($"\n{key}=([^\n]*)"));

    /// <summary>ImageJ's description without the lines that make the file a stack.</summary>
    public TiffEntry WithoutImageJStack() =>
        WithoutLines("images|channels|slices|frames|hyperstack");

    /// <summary>ImageJ's description without its display range and its calibration of values.</summary>
    public TiffEntry WithoutImageJScale() => WithoutLines(@"min|max|cf|c\d|vunit");

    /// <summary>The shape with one more axis, for red, green and blue.</summary>
    public TiffEntry WithColorAxis() =>
        Replace(Replace(entry, ShapePattern, "$0, 3"), AxesPattern, "${0}S");

    /// <summary>OME's description for unsigned samples of 8 or 16 bits.</summary>
    public TiffEntry WithOmeType(SampleType type)
    {
        static string Attribute(string name) =>
            $@"(<(?:\w+:)?Pixels\b[^<>]*?\s{name}\s*=\s*[""'])[^""']*";
        TiffEntry typed = Replace(entry, Attribute("(?:Pixel)?Type"), $"${{1}}uint{type.BitDepth}");
        return Replace(typed, Attribute("SignificantBits"), $"${{1}}{type.BitDepth}");
    }

    /// <summary>Aperio's description with another coding. What follows a semicolon is the slide's history.</summary>
    public TiffEntry WithAperioCoding(string coding) =>
        Replace(entry, @"\b\w+/(RGB|YCC)(?<=\A[^;|]*)( Q=\d+)?", coding);

    private TiffEntry WithoutLines(string keys) =>
        Replace(entry, $"^(?:{keys})=[^\n\0]*\n?", "");

    private string Group(string pattern) => Regex.Match(Text, pattern).Groups[1].Value;
}
