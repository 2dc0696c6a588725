namespace TvDenoise.Codecs.Jpeg;

/// <summary>The blocks of captions that press software puts after a JPEG: AFCP, FotoStation, Photo Mechanic.</summary>
/// <remarks>Each is found from its end, and several may follow each other.</remarks>
internal static class CaptionTrailers
{
    /// <summary>Of AFCP's header, of its footer, and of an entry: a name, a length and an offset.</summary>
    private const int AfcpRecord = 12;

    private const int AfcpCountAt = 6;
    private const int AfcpOffsetAt = 8;
    private const int FotoStationFooter = 10;
    private const int PhotoMechanicFooter = 12;

    /// <param name="start">Where the data stood in its file.</param>
    /// <returns>The offsets into the file that the blocks hold. Null unless the data is just such blocks.</returns>
    public static List<InnerOffsets>? Read(byte[] data, long start)
    {
        var offsets = new List<InnerOffsets>();
        int end = data.Length;
        while (StartOfBlock(data, end, start, offsets) is { } block)
            end = block;
        return end < data.Length && JpegTrailer.IsPadding(data.AsSpan(0, end)) ? offsets : null;
    }

    private static int? StartOfBlock(byte[] data, int end, long start, List<InnerOffsets> offsets)
    {
        if (end < AfcpRecord)
            return null;
        ReadOnlySpan<byte> fotoStationMark = [0xA1, 0xB2, 0xC3, 0xD4];
        ReadOnlySpan<byte> before = data.AsSpan(0, end);

        // FotoStation's length counts its footer, and Photo Mechanic's does not.
        long length = 0;
        if (before.EndsWith(fotoStationMark))
            length = data.Number(end - 8, 4, bigEndian: true);
        else if (before.EndsWith("cbipcbbl"u8))
            length = data.Number(end - PhotoMechanicFooter, 4, bigEndian: true) + PhotoMechanicFooter;
        else
            return StartOfAfcp(data, end - AfcpRecord, start, offsets);
        return length >= FotoStationFooter && length <= end ? end - (int)length : null;
    }

    private static int? StartOfAfcp(byte[] data, int footer, long start, List<InnerOffsets> offsets)
    {
        bool bigEndian = data.Has("AXS!"u8, footer);
        if (!bigEndian && !data.Has("AXS*"u8, footer))
            return null;
        int headerOffsetAt = footer + 4;
        long header = data.Number(headerOffsetAt, 4, bigEndian) - start;
        if (header < 0 || header + AfcpRecord > footer || !data.Has("AXS"u8, (int)header))
            return null;

        int entries = (int)data.Number(header + AfcpCountAt, 2, bigEndian);
        if (header + ((1 + entries) * AfcpRecord) > footer)
            return null;
        IEnumerable<int> places = Enumerable.Range(1, entries)
            .Select(entry => (int)header + (entry * AfcpRecord) + AfcpOffsetAt);
        offsets.Add(new InnerOffsets([.. places, headerOffsetAt], bigEndian));
        return (int)header;
    }
}
