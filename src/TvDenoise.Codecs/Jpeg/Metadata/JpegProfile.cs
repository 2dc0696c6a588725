namespace TvDenoise.Codecs.Jpeg;

/// <summary>An ICC profile in segments, each of which states its number and how many there are.</summary>
internal static class JpegProfile
{
    private const int NumberAt = 12;
    private const int CountAt = 13;
    private const int DataAt = 14;
    private const int LongestPart = JpegSegment.LongestData - DataAt;

    private static ReadOnlySpan<byte> Prefix => "ICC_PROFILE\0"u8;

    public static bool IsPart(JpegSegment segment) =>
        segment.Is(JpegMarker.App2, Prefix) && segment.Data.Length > DataAt;

    /// <summary>Takes out repeated parts, or all of a profile that has parts missing.</summary>
    public static void KeepOneWhole(List<JpegSegment> segments, List<string> losses)
    {
        var numbers = new HashSet<byte>();
        if (segments.RemoveAll(segment => IsPart(segment) && !numbers.Add(segment.Data[NumberAt])) > 0)
            losses.Add(Losses.RepeatedProfile);
        if (segments.Exists(segment => IsPart(segment) && segment.Data[CountAt] > numbers.Count))
        {
            segments.RemoveAll(IsPart);
            losses.Add(Losses.Damaged("ICC profile"));
        }
    }

    public static byte[]? Join(List<JpegSegment> segments)
    {
        using var profile = new MemoryStream();
        foreach (JpegSegment part in segments.Where(IsPart).OrderBy(part => part.Data[NumberAt]))
            profile.Write(part.Data, DataAt, part.Data.Length - DataAt);
        return profile.Length > 0 ? profile.ToArray() : null;
    }

    public static IEnumerable<JpegSegment> Split(byte[] profile, Action<string> warn)
    {
        int count = (profile.Length + LongestPart - 1) / LongestPart;
        if (count > byte.MaxValue)
        {
            warn("The ICC profile is too long for JPEG, and was left out.");
            return [];
        }

        return Enumerable.Range(0, count).Select(index =>
        {
            int start = index * LongestPart;
            byte[] part = profile.Slice(start, Math.Min(LongestPart, profile.Length - start));
            return new JpegSegment(JpegMarker.App2, [.. Prefix, (byte)(index + 1), (byte)count, .. part]);
        });
    }
}
