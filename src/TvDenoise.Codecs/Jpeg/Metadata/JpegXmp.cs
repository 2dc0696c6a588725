using System.Text;
using System.Text.RegularExpressions;

namespace TvDenoise.Codecs.Jpeg;

/// <summary>A JPEG's XMP, of which some properties speak of other parts of the same file.</summary>
/// <remarks>
/// It is edited as text, so that all else stays byte for byte, even in a packet that is
/// not sound XML.
/// </remarks>
internal static class JpegXmp
{
    private const int IdLength = 32;
    private const string RdfEnd = "</rdf:RDF>";

    /// <summary>The properties that point to a video, a gain map or the extension.</summary>
    private const string Pointer =
        @"(?:G?Camera:(?:MotionPhoto|MicroVideo)\w*|G?Container:Directory"
        + "|hdrgm:Version|xmpNote:HasExtendedXMP)";

    private static readonly Regex PointerAttribute =
        new($@"\s{Pointer}\s*=\s*(?:""[^""<]*""|'[^'<]*')");
    private static readonly Regex PointerElement =
        new($@"<({Pointer})\b[^<>]*(?:/>|>.*?(?:</\1>|\z))", RegexOptions.Singleline);
    private static readonly Regex ExtensionId =
        new(@"HasExtendedXMP\s*(?:=\s*[""']|>)([0-9A-Fa-f]{32})");
    private static readonly Regex RdfStart = new("<rdf:RDF[^<>]*>");

    /// <summary>One letter for each byte.</summary>
    private static readonly Encoding Latin1 = Encoding.GetEncoding("ISO-8859-1");

    public static ReadOnlySpan<byte> Prefix => "http://ns.adobe.com/xap/1.0/\0"u8;

    private static ReadOnlySpan<byte> ExtensionPrefix => "http://ns.adobe.com/xmp/extension/\0"u8;

    /// <summary>Whether it lists items that follow the picture, by their lengths.</summary>
    public static bool ListsItems(List<JpegSegment> segments) =>
        JpegMetadata.DataAfter(segments, JpegMarker.App1, Prefix) is { } packet
        && packet.AsSpan().IndexOf("Container:Directory"u8) >= 0;

    /// <summary>One packet, with the extension in it and without the pointers.</summary>
    /// <param name="nativeOnly">Gets a name for an extension that cannot be joined.</param>
    public static byte[]? ForOtherFormats(List<JpegSegment> segments, List<string> nativeOnly)
    {
        byte[]? packet = JpegMetadata.DataAfter(segments, JpegMarker.App1, Prefix);
        List<JpegSegment> parts = segments.FindAll(segment => segment.Is(JpegMarker.App1, ExtensionPrefix));
        if (packet is null && parts.Count == 0)
            return null;

        string standard = Latin1.GetString(packet ?? []);
        string text = PointerElement.Replace(PointerAttribute.Replace(standard, ""), "");
        if (parts.Count > 0)
        {
            string? joined = Join(text, Extension(parts, ExtensionId.Match(standard).Groups[1].Value));
            if (joined is null)
                nativeOnly.Add("extended XMP");
            text = joined ?? text;
        }

        return packet is null ? null : Latin1.GetBytes(text);
    }

    /// <summary>Each part has the id, the whole length and its own offset before its text.</summary>
    /// <returns>Empty unless the parts of this id are all there.</returns>
    private static string Extension(List<JpegSegment> parts, string id)
    {
        int lengthAt = ExtensionPrefix.Length + IdLength;
        int offsetAt = lengthAt + sizeof(int);
        int textAt = offsetAt + sizeof(int);
        IEnumerable<byte[]> ordered = parts
            .Select(part => part.Data)
            .Where(data => data.Length > textAt && data.Text(ExtensionPrefix.Length, IdLength) == id)
            .OrderBy(data => data.Big(offsetAt, sizeof(int)));

        var text = new StringBuilder();
        int length = 0;
        foreach (byte[] data in ordered)
        {
            length = data.Big(lengthAt, sizeof(int));
            if (data.Big(offsetAt, sizeof(int)) == text.Length)
                text.Append(Latin1.GetString(data, textAt, data.Length - textAt));
        }

        return text.Length == length ? text.ToString() : "";
    }

    /// <summary>Moves the extension's descriptions to the end of the standard packet's.</summary>
    private static string? Join(string standard, string extension)
    {
        Match start = RdfStart.Match(extension);
        int from = start.Index + start.Length;
        int to = extension.LastIndexOf(RdfEnd, StringComparison.Ordinal);
        int place = standard.LastIndexOf(RdfEnd, StringComparison.Ordinal);

        // Prefixes that are declared on the extension's own root would be left behind.
        bool hasSameRoot = start.Success && RdfStart.Match(standard).Value == start.Value;
        bool canMove = hasSameRoot && to >= from && place >= 0;
        return canMove ? standard.Insert(place, extension.Substring(from, to - from)) : null;
    }
}
