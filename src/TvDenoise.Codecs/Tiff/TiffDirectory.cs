namespace TvDenoise.Codecs;

/// <summary>A tag's values as the file has them, or the directory that it leads to.</summary>
internal sealed record TiffEntry(int Type, byte[] Data, TiffDirectory? Child = null)
{
    public const int Byte = 1, Ascii = 2, Short = 3, Long = 4, Rational = 5, Undefined = 7, Directory = 13, Long8 = 16, Directory8 = 18;

    /// <summary>0 for a type that TIFF does not define.</summary>
    public static int SizeOf(long type) => type switch { 1 or 2 or 6 or 7 => 1, 3 or 8 => 2, 4 or 9 or 11 or 13 => 4, 5 or 10 or 12 or 16 or 17 or 18 => 8, _ => 0 };
}

/// <summary>The tags of a TIFF page or of an EXIF block, in one byte order.</summary>
internal sealed class TiffDirectory(bool bigEndian)
{
    public bool BigEndian => bigEndian;

    public SortedDictionary<int, TiffEntry> Entries { get; } = [];

    public int Orientation => Number(Tag.Orientation, 1) is >= 1 and <= 8 and var turn ? (int)turn : 1;

    public Resolution? Resolution => Number(Tag.ResolutionUnit, 2) is 2 or 3
        ? Resolution.Of(Ratio(Tag.XResolution), Ratio(Tag.YResolution), Number(Tag.ResolutionUnit, 2) == 2 ? 1 : Resolution.InchesPerMeter / 100)
        : null;

    public byte[]? Data(int tag) => Entries.TryGetValue(tag, out TiffEntry? entry) ? entry.Data : null;

    /// <summary>Empty when the tag is missing.</summary>
    public long[] Numbers(int tag)
    {
        if (!Entries.TryGetValue(tag, out TiffEntry? entry))
            return [];
        int size = entry.Type == TiffEntry.Rational ? 4 : TiffEntry.SizeOf(entry.Type);
        var numbers = new long[entry.Data.Length / size];
        for (int index = 0; index < numbers.Length; index++)
            numbers[index] = entry.Data.Number((long)index * size, size, bigEndian);
        return numbers;
    }

    public long Number(int tag, long fallback) => Numbers(tag) is [var first, ..] ? first : fallback;

    public double Ratio(int tag) => Numbers(tag) is [var above, > 0 and var below] ? (double)above / below : 0;

    public void Set(int tag, int type, params long[] numbers) =>
        Entries[tag] = new TiffEntry(type, [.. numbers.SelectMany(number => Bytes.Of(number, type == TiffEntry.Rational ? 4 : TiffEntry.SizeOf(type), bigEndian))]);

    public void SetResolution(Resolution resolution)
    {
        // A tenth is fine enough, and turns PNG's 11,811 pixels a metre back into 300 an inch.
        var (x, y) = resolution.Per(10, uint.MaxValue);
        Set(Tag.XResolution, TiffEntry.Rational, x, 10);
        Set(Tag.YResolution, TiffEntry.Rational, y, 10);
        Set(Tag.ResolutionUnit, TiffEntry.Short, 2);
    }

    public TiffDirectory Where(Func<int, bool> keep)
    {
        var copy = new TiffDirectory(bigEndian);
        foreach (var entry in Entries.Where(entry => keep(entry.Key)))
            copy.Entries[entry.Key] = entry.Value;
        return copy;
    }
}
