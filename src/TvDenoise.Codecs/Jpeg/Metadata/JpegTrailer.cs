namespace TvDenoise.Codecs.Jpeg;

/// <summary>What follows a JPEG's first picture: previews, a gain map, a motion photo's video, captions.</summary>
/// <remarks>
/// It is kept whole, directly after the new picture. Phones find their parts by lengths or from the end of
/// the file, which stays true, or by the <see cref="PictureIndex"/>, which is put right.
/// </remarks>
/// <param name="Start">Where it stood in the file that was read.</param>
/// <param name="Contents">Names for what it holds.</param>
internal sealed record JpegTrailer(byte[] Data, long Start, IReadOnlyList<string> Contents)
{
    /// <summary>Whether one was left out that is large enough to be another picture.</summary>
    public bool IsUnread { get; private init; }

    private List<InnerOffsets> Offsets { get; init; } = [];

    public static bool IsOneValue(ReadOnlySpan<byte> bytes) =>
        bytes.IsEmpty || bytes.Slice(1).SequenceEqual(bytes.Slice(0, bytes.Length - 1));

    /// <summary>Whether the bytes say nothing: they are one value, or blanks and repeated end markers.</summary>
    public static bool IsPadding(ReadOnlySpan<byte> bytes)
    {
        ReadOnlySpan<byte> blanks = [0, (byte)' ', (byte)'\r', (byte)'\n', JpegMarker.Prefix, JpegMarker.EndOfImage];
        while (!bytes.IsEmpty && blanks.IndexOf(bytes[0]) >= 0)
            bytes = bytes.Slice(1);
        return IsOneValue(bytes);
    }

    /// <param name="segments">Loses an index that is not true of the file.</param>
    public static JpegTrailer Read(byte[] file, int start, List<JpegSegment> segments, List<string> losses)
    {
        byte[] data = file.From(start);
        bool isIndexed = KeepTrueIndex(file, start, segments, losses);
        var contents = new List<string>();
        if (isIndexed)
            contents.Add("the further pictures of the MPO file, such as a gain map");
        if (data.AsSpan().IndexOf("ftyp"u8) >= 0)
            contents.Add("the motion photo's video");

        bool isSamsungs = data.AsSpan().EndsWith("SEFT"u8);
        bool isListed = data.Length > 0 && JpegXmp.ListsItems(segments);
        if (contents.Count == 0 && (isSamsungs || isListed))
            contents.Add("the phone's data after the picture");
        if (contents.Count > 0)
            return new JpegTrailer(data, start, contents);

        if (CaptionTrailers.Read(data, start) is { } offsets)
            return new JpegTrailer(data, start, ["the captions after the picture"]) { Offsets = offsets };

        // Anything else may be found by an offset that we do not know of.
        bool isPadding = IsPadding(data);
        if (!isPadding)
            losses.Add("The data after the end of the picture is of no known kind, and was left out.");
        return new JpegTrailer([], start, []) { IsUnread = !isPadding && data.Length >= start / 2 };
    }

    /// <summary>The segments and the trailer for a picture whose tables and scans take this many bytes.</summary>
    public (List<JpegSegment> Segments, byte[] Trailer) Relocate(List<JpegSegment> segments, long codedLength)
    {
        long at = JpegSegment.MarkerLength;
        long pictureEnd = at + segments.Sum(segment => (long)segment.Length) + codedLength;
        var relocated = new List<JpegSegment>();
        foreach (JpegSegment segment in segments)
        {
            bool isIndex = PictureIndex.Is(segment);
            relocated.Add(isIndex ? new PictureIndex(segment).Relocate(at, Start, pictureEnd) : segment);
            at += segment.Length;
        }

        return (relocated, Offsets.Aggregate(Data, (data, offsets) => offsets.Shift(data, pictureEnd - Start)));
    }

    /// <returns>Whether an index lists further pictures, and they are all there.</returns>
    private static bool KeepTrueIndex(byte[] file, int start, List<JpegSegment> segments, List<string> losses)
    {
        if (segments.Find(PictureIndex.Is) is not { } segment)
            return false;
        var further = new PictureIndex(segment).Further.ToList();
        bool isTrue = further.TrueForAll(picture =>
            picture.Start >= start
            && picture.Start + picture.Length <= file.Length
            && file.Has([JpegMarker.Prefix, JpegMarker.StartOfImage], (int)picture.Start));

        segments.RemoveAll(other => PictureIndex.Is(other) && !(isTrue && ReferenceEquals(other, segment)));
        if (!isTrue)
        {
            losses.Add("The MPO index names pictures that are not where it says, and was left out.");
            return false;
        }

        if (further.Exists(picture => !picture.IsPreview && !IsAuxiliary(file, picture.Start, picture.Length)))
            losses.Add("Only the first picture of this MPO file was read. The others stay as they were.");
        return further.Count > 0;
    }

    /// <summary>
    /// Whether a picture's headers call it a gain map or a depth map, and not another
    /// view.
    /// </summary>
    private static bool IsAuxiliary(byte[] file, long start, long length)
    {
        ReadOnlySpan<byte> head = file.AsSpan((int)start, (int)Math.Min(length, JpegSegment.LongestData));
        return head.IndexOf("hdr-gain-map"u8) >= 0
            || head.IndexOf("urn:iso:std:iso:ts:21496"u8) >= 0
            || head.IndexOf("ns.apple.com/pixeldatainfo"u8) >= 0
            || head.IndexOf("ns.apple.com/HDRGainMap"u8) >= 0
            || head.IndexOf("ns.apple.com/depthData"u8) >= 0;
    }
}
