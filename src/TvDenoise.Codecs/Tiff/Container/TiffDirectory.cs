namespace TvDenoise.Codecs.Tiff;

/// <summary>The tags of a TIFF page or of an EXIF block, in one byte order.</summary>
internal sealed class TiffDirectory(bool bigEndian)
{
    private const int Inch = 2;
    private const int Centimeter = 3;

    // Bits of the subfile type.
    private const int ReducedCopy = 1;
    private const int Mask = 4;

    public bool BigEndian => bigEndian;

    public SortedDictionary<int, TiffEntry> Entries { get; } = [];

    /// <summary>The descriptions after the first. Some files have OME's and then ImageJ's.</summary>
    public List<TiffEntry> LaterDescriptions { get; } = [];

    public IEnumerable<TiffEntry> Descriptions =>
        Has(Tag.Description) ? LaterDescriptions.Prepend(Entries[Tag.Description]) : [];

    public bool IsReducedCopy => (Number(Tag.SubfileType, 0) & ReducedCopy) != 0;

    /// <summary>Whether it says which pixels of another directory count, as GDAL's masks do.</summary>
    public bool IsMask => (Number(Tag.SubfileType, 0) & Mask) != 0;

    public int Orientation =>
        Number(Tag.Orientation, 1) is >= 1 and <= 8 and var turn ? (int)turn : 1;

    public int? Iso =>
        Entries.TryGetValue(Tag.ExifDirectory, out TiffEntry? exif)
        && exif.Child?.Number(Tag.Iso, 0) is > 0 and <= int.MaxValue and var iso ? (int)iso : null;

    public Resolution? Resolution => Number(Tag.ResolutionUnit, Inch) switch
    {
        Inch => ResolutionPer(inches: 1),
        Centimeter => ResolutionPer(Resolution.InchesPerMeter / 100),
        _ => null,
    };

    public bool Has(int tag) => Entries.ContainsKey(tag);

    public byte[]? Data(int tag) => Entries.TryGetValue(tag, out TiffEntry? entry) ? entry.Data : null;

    /// <summary>The first numbers of a tag. Empty when it is missing.</summary>
    public long[] Numbers(int tag, long most = int.MaxValue)
    {
        if (!Entries.TryGetValue(tag, out TiffEntry? entry))
            return [];
        int size = entry.NumberSize;
        var numbers = new long[Math.Min(entry.Data.Length / size, most)];
        for (int index = 0; index < numbers.Length; index++)
            numbers[index] = entry.Data.Number((long)index * size, size, bigEndian);
        return numbers;
    }

    public long Number(int tag, long fallback) => Numbers(tag, 1) is [var first] ? first : fallback;

    /// <summary>The first rationals of a tag, with 0 for one that has no denominator.</summary>
    public double[] Ratios(int tag, int most)
    {
        // Early writers used whole numbers.
        if (Entries.TryGetValue(tag, out TiffEntry? entry) && entry.Type is TiffEntry.Short or TiffEntry.Long)
            return Array.ConvertAll(Numbers(tag, most), number => (double)number);

        long[] parts = Numbers(tag, 2 * most);
        var ratios = new double[parts.Length / 2];
        for (int index = 0; index < ratios.Length; index++)
        {
            long denominator = parts[(2 * index) + 1];
            ratios[index] = denominator > 0 ? (double)parts[2 * index] / denominator : 0;
        }

        return ratios;
    }

    public double Ratio(int tag) => Ratios(tag, 1).FirstOrDefault();

    public void Set(int tag, int type, params long[] numbers)
    {
        int size = TiffEntry.NumberSizeOf(type);
        var data = new byte[numbers.Length * size];
        for (int index = 0; index < numbers.Length; index++)
            Bytes.Of(numbers[index], size, bigEndian).CopyTo(data, index * size);
        Entries[tag] = new TiffEntry(type, data);
    }

    public void SetResolution(Resolution resolution)
    {
        // A tenth is fine enough, and turns PNG's 11,811 pixels a metre back into 300 an inch.
        const int Denominator = 10;
        var (x, y) = resolution.Per(Denominator, uint.MaxValue);
        Set(Tag.XResolution, TiffEntry.Rational, x, Denominator);
        Set(Tag.YResolution, TiffEntry.Rational, y, Denominator);
        Set(Tag.ResolutionUnit, TiffEntry.Short, Inch);
    }

    /// <summary>Replaces each description, or removes it where the change gives null.</summary>
    public void ChangeDescriptions(Func<TiffEntry, TiffEntry?> change)
    {
        TiffEntry[] changed = [.. Descriptions.Select(change).OfType<TiffEntry>()];
        Entries.Remove(Tag.Description);
        LaterDescriptions.Clear();
        LaterDescriptions.AddRange(changed.Skip(1));
        if (changed.Length > 0)
            Entries[Tag.Description] = changed[0];
    }

    public TiffDirectory Where(Func<int, bool> keep)
    {
        var copy = new TiffDirectory(bigEndian);
        foreach (var pair in Entries.Where(pair => keep(pair.Key)))
            copy.Entries[pair.Key] = pair.Value;
        if (copy.Has(Tag.Description))
            copy.LaterDescriptions.AddRange(LaterDescriptions);
        return copy;
    }

    /// <returns>Whether there was any such tag.</returns>
    public bool Remove(Func<int, bool> isStale)
    {
        int[] stale = [.. Entries.Keys.Where(isStale)];
        foreach (int tag in stale)
            Entries.Remove(tag);
        return stale.Length > 0;
    }

    public TiffDirectory Copy() => Where(_ => true);

    /// <summary>The same tags in the other byte order.</summary>
    public TiffDirectory Swapped()
    {
        var swapped = new TiffDirectory(!bigEndian);
        swapped.LaterDescriptions.AddRange(LaterDescriptions);
        foreach (var pair in Entries)
        {
            TiffEntry entry = pair.Value;
            byte[] data = [.. entry.Data];
            for (int at = 0; at + entry.NumberSize <= data.Length; at += entry.NumberSize)
                Array.Reverse(data, at, entry.NumberSize);
            swapped.Entries[pair.Key] = entry with { Data = data, Child = entry.Child?.Swapped() };
        }

        return swapped;
    }

    private Resolution? ResolutionPer(double inches) =>
        Resolution.Of(Ratio(Tag.XResolution), Ratio(Tag.YResolution), inches);
}
