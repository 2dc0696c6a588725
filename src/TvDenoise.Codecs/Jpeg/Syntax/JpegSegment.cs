namespace TvDenoise.Codecs.Jpeg;

/// <summary>One marker segment of a JPEG file.</summary>
/// <param name="Start">Where its marker stands in the file that it was read from.</param>
internal sealed record JpegSegment(int Marker, byte[] Data, long Start = 0)
{
    public const int MarkerLength = 2;

    /// <summary>The marker and the length field.</summary>
    public const int HeaderLength = 4;

    public const int LongestData = ushort.MaxValue - 2;

    private const int SearchWindow = 256;

    public int Length => Marker == JpegMarker.EndOfImage ? MarkerLength : HeaderLength + Data.Length;

    public long End => Start + Length;

    public bool Is(int marker, ReadOnlySpan<byte> prefix) => Marker == marker && Data.Has(prefix);

    /// <summary>The next segment. Stray bytes before it are passed over, as libjpeg does.</summary>
    public static JpegSegment Read(FileBytes file, long at)
    {
        long start = FindMarker(file, at) ?? throw Fail.Corrupt(Fail.EndsEarly);
        int marker = file.Read(start + 1, 1)[0];
        Fail.Unless(marker != JpegMarker.StartOfImage, "a second picture starts inside the first");
        if (marker == JpegMarker.EndOfImage)
            return new JpegSegment(marker, [], start);

        int dataLength = file.Read(start + MarkerLength, 2).Big(0, 2) - 2;
        Fail.Unless(dataLength >= 0, "a segment in it has no length");
        return new JpegSegment(marker, file.Read(start + HeaderLength, dataLength), start);
    }

    /// <returns>Where the next segment starts, or null if none does.</returns>
    public static long? FindMarker(FileBytes file, long at)
    {
        // The windows overlap by a byte, so that no marker is split.
        for (; at + MarkerLength <= file.Length; at += SearchWindow - 1)
        {
            byte[] window = file.Read(at, Math.Min(SearchWindow, file.Length - at));
            for (int index = 0; index + 1 < window.Length; index++)
            {
                if (window[index] == JpegMarker.Prefix && JpegMarker.StartsSegment(window[index + 1]))
                    return at + index;
            }
        }

        return null;
    }

    public static JpegSegment RestartEvery(int mcus) =>
        new(JpegMarker.RestartInterval, Bytes.Big(mcus, 2));

    public void Write(Stream target)
    {
        JpegMarker.Write(target, (byte)Marker);
        target.Write(Bytes.Big(Data.Length + 2, 2));
        target.Write(Data);
    }
}
