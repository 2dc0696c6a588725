namespace TvDenoise.Codecs.Tiff;

/// <summary>By TIFF's numbers.</summary>
internal enum Compression
{
    None = 1,
    Huffman = 2,
    Group3 = 3,
    Group4 = 4,
    Lzw = 5,
    OldJpeg = 6,
    Jpeg = 7,
    Deflate = 8,
    PackBits = 32773,
    OldDeflate = 32946,
    OldZstd = 34926,
    Zstd = 50000,
}

/// <summary>Packs and unpacks one strip or tile, by every method but JPEG.</summary>
internal static class TiffCompression
{
    /// <summary>LZW reaches about 1,400, and Deflate 1,032.</summary>
    private const double MostExpansion = 4096;

    /// <summary>A block of 128 KB that repeats one byte takes four.</summary>
    private const double MostZstdExpansion = 32768;

    private static readonly HashSet<Compression> Known =
        [.. typeof(Compression).GetEnumValues().Cast<Compression>()];

    private static readonly byte[] ReversedBits = [.. Enumerable.Range(0, 256).Select(Reverse)];

    public static bool IsFax(this Compression compression) =>
        compression is Compression.Huffman or Compression.Group3 or Compression.Group4;

    public static bool IsJpeg(this Compression compression) =>
        compression is Compression.Jpeg or Compression.OldJpeg;

    public static bool IsZstd(this Compression compression) =>
        compression is Compression.Zstd or Compression.OldZstd;

    public static bool TakesPredictor(this Compression compression) =>
        compression is Compression.Lzw or Compression.Deflate or Compression.OldDeflate || compression.IsZstd();

    public static void RequireKnown(Compression compression)
    {
        if (Known.Contains(compression))
            return;
        string name = (int)compression switch
        {
            33003 or 33005 or 34712 => "JPEG 2000",
            34887 => "LERC",
            34925 => "LZMA",
            50001 => "WebP",
            50002 or 52546 => "JPEG XL",
            var number => $"number {number}",
        };
        throw Fail.Unsupported($"TIFF with {name} compression");
    }

    /// <summary>Whether so few bytes could hold so many rows at all.</summary>
    public static bool CouldHold(TiffLayout layout, long packed, int rows)
    {
        // A line of a fax that repeats the one above takes one bit.
        if (layout.Compression.IsFax())
            return rows <= 8.0 * packed;
        double expansion = layout.Compression switch
        {
            Compression.None => 1,
            var compression when compression.IsZstd() => MostZstdExpansion,
            _ => MostExpansion,
        };
        return layout.ChunkLength(rows) <= packed * expansion;
    }

    /// <param name="packed">It may be changed, and returned.</param>
    public static byte[] Unpack(TiffLayout layout, byte[] packed, int rows, Action<string> warn)
    {
        if (layout.LowBitFirst)
        {
            for (int at = 0; at < packed.Length; at++)
                packed[at] = ReversedBits[packed[at]];
        }

        if (layout.Compression == Compression.None)
            return packed;
        if (layout.Compression.IsZstd())
            return ZstdStrip.Unpack(packed, layout.ChunkLength(rows), layout.ChunkLength(layout.ChunkHeight));

        var samples = new byte[layout.ChunkLength(rows)];
        if (layout.Compression is Compression.Deflate or Compression.OldDeflate)
            Inflate(packed, samples);
        else if (layout.Compression.IsFax())
            new FaxDecoder(FaxCoding.Of(layout), packed).Decode(samples, warn);
        else
            LibTiffStrip.Unpack(layout.Compression, packed, samples);
        return samples;
    }

    public static byte[] Pack(Compression compression, byte[] samples, int width, int rows) =>
        compression switch
        {
            Compression.None => samples,
            Compression.Deflate => samples.Deflated(),
            Compression.Zstd => ZstdStrip.Pack(samples),
            Compression.Group3 or Compression.Group4 =>
                FaxEncoder.Encode(compression, samples, width, rows),
            _ => LibTiffStrip.Pack(compression, samples, rows),
        };

    private static void Inflate(byte[] packed, byte[] samples)
    {
        using var inflater = new Inflater(new MemoryStream(packed));
        inflater.Fill(samples, samples.Length);
        inflater.Finish();
    }

    private static byte Reverse(int value)
    {
        int reversed = 0;
        for (int bit = 0; bit < 8; bit++)
            reversed = (reversed << 1) | ((value >> bit) & 1);
        return (byte)reversed;
    }
}
