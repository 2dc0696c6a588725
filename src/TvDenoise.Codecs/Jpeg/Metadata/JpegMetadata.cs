using TvDenoise.Codecs.Tiff;

namespace TvDenoise.Codecs.Jpeg;

/// <summary>Between a JPEG's application segments and <see cref="PageMetadata"/>.</summary>
internal static class JpegMetadata
{
    private const int IptcResource = 0x0404;

    // The units of JFIF's density.
    private const byte AspectOnly = 0;
    private const byte PerInch = 1;
    private const byte PerCentimeter = 2;

    private static ReadOnlySpan<byte> JfifPrefix => "JFIF\0"u8;

    private static ReadOnlySpan<byte> PhotoshopPrefix => "Photoshop 3.0\0"u8;

    private static ReadOnlySpan<byte> ResourceSignature => "8BIM"u8;

    public static bool IsJfif(JpegSegment segment) => segment.Is(JpegMarker.App0, JfifPrefix);

    public static bool IsAdobes(JpegSegment segment) => segment.Is(JpegMarker.App14, "Adobe"u8);

    /// <summary>
    /// The picture's segments, without those that would not be true of it once it is
    /// coded anew.
    /// </summary>
    public static List<JpegSegment> StillTrue(JpegPicture picture, List<string> losses)
    {
        // Adobe's segment describes the old coding.
        List<JpegSegment> segments = picture.Metadata.FindAll(segment => !IsAdobes(segment));
        if (segments.RemoveAll(segment => segment.Is(JpegMarker.App11, "JP"u8)) > 0)
            losses.Add("Data that is tied to the old pixels, such as content credentials, was left out.");

        if (picture.Frame.Components.Length == 4)
        {
            bool hadProfile = segments.RemoveAll(JpegProfile.IsPart) > 0;
            string profile = hadProfile ? " without its ICC profile, which was left out" : "";
            losses.Add($"CMYK was converted to RGB{profile}.");
        }

        JpegProfile.KeepOneWhole(segments, losses);
        return segments;
    }

    public static PageMetadata Read(List<JpegSegment> segments)
    {
        var nativeOnly = new List<string>();
        if (segments.Exists(segment => segment.Marker == JpegMarker.Comment))
            nativeOnly.Add("comments");
        return new PageMetadata
        {
            Icc = JpegProfile.Join(segments),
            Exif = DataAfter(segments, JpegMarker.App1, ExifBlock.Prefix),
            Xmp = JpegXmp.ForOtherFormats(segments, nativeOnly),
            Iptc = FindIptc(DataAfter(segments, JpegMarker.App13, PhotoshopPrefix) ?? []),
            Resolution = ResolutionOf(DataAfter(segments, JpegMarker.App0, JfifPrefix)),
            NativeOnly = nativeOnly,
        };
    }

    public static List<JpegSegment> Segments(PageMetadata metadata, bool color, Action<string> warn)
    {
        List<JpegSegment> segments = [Jfif(metadata.Resolution)];
        void Add(string name, int marker, byte[] data)
        {
            if (data.Length <= JpegSegment.LongestData)
                segments.Add(new JpegSegment(marker, data));
            else
                warn($"The {name} is too long for JPEG, and was left out.");
        }

        if (metadata.Exif is { } exif)
            Add("EXIF", JpegMarker.App1, [.. ExifBlock.Prefix, .. exif]);
        if (metadata.Xmp is { } xmp)
            Add("XMP", JpegMarker.App1, [.. JpegXmp.Prefix, .. xmp]);
        if (metadata.Iptc is { } iptc)
            Add("IPTC", JpegMarker.App13, [.. PhotoshopPrefix, .. Resource(IptcResource, iptc)]);
        if (metadata.IccFor(color, warn) is { } icc)
            segments.AddRange(JpegProfile.Split(icc, warn));
        return segments;
    }

    /// <summary>What follows the prefix in the first segment that has it.</summary>
    public static byte[]? DataAfter(List<JpegSegment> segments, int marker, ReadOnlySpan<byte> prefix)
    {
        foreach (JpegSegment segment in segments)
        {
            if (segment.Is(marker, prefix))
                return segment.Data.From(prefix.Length);
        }

        return null;
    }

    private static Resolution? ResolutionOf(byte[]? jfif)
    {
        if (jfif is not { Length: >= 7 } || jfif[2] is not (PerInch or PerCentimeter))
            return null;
        double inchesPerUnit = jfif[2] == PerInch ? 1 : Resolution.InchesPerMeter / 100;
        return Resolution.Of(jfif.Big(3, 2), jfif.Big(5, 2), inchesPerUnit);
    }

    private static JpegSegment Jfif(Resolution? resolution)
    {
        byte[] version = [1, 2];
        byte unit = resolution is null ? AspectOnly : PerInch;
        var (x, y) = resolution?.Per(1, ushort.MaxValue) ?? (1, 1);
        byte[] density = [unit, .. Bytes.Big(x, 2), .. Bytes.Big(y, 2)];
        byte[] thumbnailSize = [0, 0];
        return new JpegSegment(JpegMarker.App0, [.. JfifPrefix, .. version, .. density, .. thumbnailSize]);
    }

    /// <summary>
    /// One of Photoshop's resources: a number, a name and data, the last two padded to
    /// an even length.
    /// </summary>
    private static byte[] Resource(int number, byte[] data)
    {
        byte[] name = [0, 0];
        byte[] head = [.. ResourceSignature, .. Bytes.Big(number, 2), .. name, .. Bytes.Big(data.Length, 4)];
        return [.. head, .. data, .. new byte[data.Length % 2]];
    }

    private static byte[]? FindIptc(byte[] resources)
    {
        const int NumberAt = 4;
        const int NameAt = 6;
        for (int at = 0; resources.Has(ResourceSignature, at) && at + NameAt < resources.Length;)
        {
            int nameLength = (resources[at + NameAt] + 2) & ~1;
            int start = at + NameAt + nameLength + sizeof(int);
            int length = start <= resources.Length ? resources.Big(start - sizeof(int), sizeof(int)) : -1;
            if (length < 0 || length > resources.Length - start)
                return null;
            if (resources.Big(at + NumberAt, 2) == IptcResource)
                return resources.Slice(start, length);
            at = start + length + (length % 2);
        }

        return null;
    }
}
