namespace TvDenoise.Codecs;

/// <summary>One marker segment of a JPEG file.</summary>
/// <param name="End">Where in the file the segment ends.</param>
internal sealed record JpegSegment(int Marker, byte[] Data, long End = 0)
{
    public const int Baseline = 0xC0, Progressive = 0xC2, HuffmanTables = 0xC4, EndOfImage = 0xD9, StartOfScan = 0xDA;
    public const int RestartInterval = 0xDD, App0 = 0xE0, App1 = 0xE1, App2 = 0xE2, App13 = 0xED, App14 = 0xEE, Comment = 0xFE;
    public const int LongestData = 65533;

    public bool IsFrame => Marker is >= Baseline and <= 0xCF and not (HuffmanTables or 0xC8 or 0xCC);

    public bool IsMetadata => Marker is (>= App0 and <= 0xEF) or Comment;

    /// <summary>The next segment. Stray bytes before it are passed over, as every decoder does.</summary>
    public static JpegSegment Read(FileBytes file, long at)
    {
        byte[] marker;
        while ((marker = file.Read(at, 2))[0] != 0xFF || marker[1] is 0 or 1 or 0xFF or (>= 0xD0 and <= 0xD7))
            at++;
        Fail.Unless(marker[1] != 0xD8, "a second picture starts inside the first");
        if (marker[1] == EndOfImage)
            return new JpegSegment(EndOfImage, [], at + 2);
        int length = file.Read(at + 2, 2).Big(0, 2);
        return new JpegSegment(marker[1], file.Read(at + 4, length - 2), at + 2 + length);
    }

    public void Write(Stream target) => target.Write([0xFF, (byte)Marker, .. Bytes.Big(Data.Length + 2, 2), .. Data]);
}
