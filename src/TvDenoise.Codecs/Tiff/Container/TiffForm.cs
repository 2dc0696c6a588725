namespace TvDenoise.Codecs.Tiff;

/// <summary>The byte order and the width of offsets: classic TIFF or BigTIFF.</summary>
internal readonly record struct TiffForm(bool BigEndian, bool IsBig)
{
    public const int LongestHeader = 16;

    private const int ClassicVersion = 42;
    private const int BigVersion = 43;

    /// <summary>The bytes of an offset, of an entry's count and of its place for values.</summary>
    public int Word => IsBig ? 8 : 4;

    /// <summary>The bytes of the number that a directory starts with.</summary>
    public int CountSize => IsBig ? 8 : 2;

    /// <summary>A tag, a type, a count and a place for values.</summary>
    public int EntrySize => 2 + 2 + Word + Word;

    public int HeaderLength => 2 * Word;

    public int OffsetType => IsBig ? TiffEntry.Long8 : TiffEntry.Long;

    /// <returns>Null if these are not the first bytes of a TIFF file.</returns>
    public static TiffForm? Of(byte[] head)
    {
        bool bigEndian = head.Has("MM"u8);
        if (head.Length < 4 || !(bigEndian || head.Has("II"u8)))
            return null;
        long version = head.Number(2, 2, bigEndian);
        return version is ClassicVersion or BigVersion ? new(bigEndian, version == BigVersion) : null;
    }

    /// <summary>Without the link to the next directory.</summary>
    public long TableLength(long entries) => CountSize + (entries * EntrySize);

    public byte[] Encode(long value, int size) => Bytes.Of(value, size, BigEndian);

    public byte[] Header(long firstDirectory)
    {
        ReadOnlySpan<byte> order = BigEndian ? "MM"u8 : "II"u8;
        byte[] version = Encode(IsBig ? BigVersion : ClassicVersion, 2);
        byte[] offsetSize = IsBig ? [.. Encode(Word, 2), 0, 0] : [];
        return [.. order, .. version, .. offsetSize, .. Encode(firstDirectory, Word)];
    }
}
