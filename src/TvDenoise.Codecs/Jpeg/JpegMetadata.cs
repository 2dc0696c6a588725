using static TvDenoise.Codecs.JpegSegment;

namespace TvDenoise.Codecs;

/// <summary>Between a JPEG's application segments and <see cref="PageMetadata"/>.</summary>
internal static class JpegMetadata
{
    private const int IptcResource = 0x0404;

    private static ReadOnlySpan<byte> Jfif => "JFIF\0"u8;

    private static ReadOnlySpan<byte> XmpPrefix => "http://ns.adobe.com/xap/1.0/\0"u8;

    private static ReadOnlySpan<byte> IccPrefix => "ICC_PROFILE\0"u8;

    private static ReadOnlySpan<byte> Photoshop => "Photoshop 3.0\0"u8;

    public static bool IsIcc(JpegSegment segment) => segment.Marker == App2 && segment.Data.Has(IccPrefix) && segment.Data.Length > IccPrefix.Length + 2;

    /// <summary>The index of further pictures after this one's end.</summary>
    public static bool IsPictureIndex(JpegSegment segment) => segment.Marker == App2 && segment.Data.Has("MPF\0"u8);

    public static PageMetadata Read(List<JpegSegment> segments)
    {
        byte[]? After(int marker, byte[] prefix) => segments.Find(segment => segment.Marker == marker && segment.Data.Has(prefix))?.Data.From(prefix.Length);
        byte[] icc = [.. segments.Where(IsIcc).OrderBy(segment => segment.Data[IccPrefix.Length]).SelectMany(segment => segment.Data.From(IccPrefix.Length + 2))];
        return new PageMetadata
        {
            Icc = icc.Length > 0 ? icc : null,
            Exif = After(App1, [.. ExifBlock.Prefix]),
            Xmp = After(App1, [.. XmpPrefix]),
            Iptc = After(App13, [.. Photoshop]) is { } resources ? FindIptc(resources) : null,
            Resolution = After(App0, [.. Jfif]) is [_, _, 1 or 2, _, _, _, _, ..] jfif ? Resolution.Of(jfif.Big(3, 2), jfif.Big(5, 2), jfif[2] == 1 ? 1 : Resolution.InchesPerMeter / 100) : null,
            NativeOnly = segments.Exists(segment => segment.Marker == Comment) ? ["comments"] : [],
        };
    }

    public static List<JpegSegment> Segments(PageMetadata metadata, bool color, Action<string> warn)
    {
        var (x, y) = metadata.Resolution?.Per(1, ushort.MaxValue) ?? (1, 1);
        List<JpegSegment> segments = [new(App0, [.. Jfif, 1, 2, (byte)(metadata.Resolution is null ? 0 : 1), .. Bytes.Big(x, 2), .. Bytes.Big(y, 2), 0, 0])];
        void Add(string name, int marker, byte[] data)
        {
            if (data.Length <= LongestData)
                segments.Add(new JpegSegment(marker, data));
            else
                warn($"The {name} is too long for JPEG, and was left out.");
        }

        if (metadata.Exif is { } exif)
            Add("EXIF", App1, [.. ExifBlock.Prefix, .. exif]);
        if (metadata.Xmp is { } xmp)
            Add("XMP", App1, [.. XmpPrefix, .. xmp]);
        if (metadata.Iptc is { } iptc)
            Add("IPTC", App13, [.. Photoshop, .. "8BIM"u8, .. Bytes.Big(IptcResource, 2), 0, 0, .. Bytes.Big(iptc.Length, 4), .. iptc, .. new byte[iptc.Length % 2]]);
        byte[] icc = metadata.IccFor(color, warn) ?? [];
        int room = LongestData - IccPrefix.Length - 2, parts = (icc.Length + room - 1) / room;
        if (parts > byte.MaxValue)
            Add("ICC profile", App2, icc);
        for (int part = 0; part < parts && parts <= byte.MaxValue; part++)
            Add("ICC profile", App2, [.. IccPrefix, (byte)(part + 1), (byte)parts, .. icc.Slice(part * room, Math.Min(room, icc.Length - (part * room)))]);
        return segments;
    }

    private static byte[]? FindIptc(byte[] resources)
    {
        // Each resource has a number, a name and its data, the last two padded to an even length.
        for (int at = 0; resources.Has("8BIM"u8, at) && at + 12 <= resources.Length;)
        {
            int start = at + 10 + ((resources[at + 6] + 2) & ~1), length = start <= resources.Length ? resources.Big(start - 4, 4) : -1;
            if (length < 0 || length > resources.Length - start)
                return null;
            if (resources.Big(at + 4, 2) == IptcResource)
                return resources.Slice(start, length);
            at = start + length + (length % 2);
        }

        return null;
    }
}
