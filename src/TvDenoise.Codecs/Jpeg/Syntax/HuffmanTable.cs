namespace TvDenoise.Codecs.Jpeg;

/// <summary>A symbol and the bits that stand for it.</summary>
internal readonly record struct HuffmanCode(ushort Bits, byte Length, byte Symbol);

/// <summary>A Huffman table as a file defines it.</summary>
/// <param name="counts">How many codes there are of each length from 1 to 16.</param>
/// <param name="symbols">In the order of their codes.</param>
internal sealed class HuffmanTable(byte[] counts, byte[] symbols)
{
    public const int LongestCode = 16;
    public const int DcClass = 0;
    public const int AcClass = 1;

    // An AC symbol is a run of zeros and the size in bits of the value after it, or one of these.
    public const int EndOfBlock = 0x00;
    public const int SixteenZeros = 0xF0;

    private const int LargestAcSize = 10;

    private static readonly byte[] DcSizes = [0, 1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11];

    private HuffmanLookup? _lookup;

    /// <summary>Tables K.3 and K.4 of ITU-T T.81, for luminance and chrominance.</summary>
    public static HuffmanTable[] TypicalDc { get; } =
    [
        new([0, 1, 5, 1, 1, 1, 1, 1, 1, 0, 0, 0, 0, 0, 0, 0], DcSizes),
        new([0, 3, 1, 1, 1, 1, 1, 1, 1, 1, 1, 0, 0, 0, 0, 0], DcSizes),
    ];

    /// <summary>Tables K.5 and K.6.</summary>
    public static HuffmanTable[] TypicalAc { get; } =
    [
        new([0, 2, 1, 3, 3, 2, 4, 3, 5, 5, 4, 4, 0, 0, 1, 125], WithRareSymbols(
        [
            0x01, 0x02, 0x03, 0x00, 0x04, 0x11, 0x05, 0x12, 0x21, 0x31, 0x41, 0x06, 0x13,
            0x51, 0x61, 0x07, 0x22, 0x71, 0x14, 0x32, 0x81, 0x91, 0xA1, 0x08, 0x23, 0x42,
            0xB1, 0xC1, 0x15, 0x52, 0xD1, 0xF0, 0x24, 0x33, 0x62, 0x72, 0x82,
        ])),
        new([0, 2, 1, 2, 4, 4, 3, 4, 7, 5, 4, 4, 0, 1, 2, 119], WithRareSymbols(
        [
            0x00, 0x01, 0x02, 0x03, 0x11, 0x04, 0x05, 0x21, 0x31, 0x06, 0x12, 0x41, 0x51,
            0x07, 0x61, 0x71, 0x13, 0x22, 0x32, 0x81, 0x08, 0x14, 0x42, 0x91, 0xA1, 0xB1,
            0xC1, 0x09, 0x23, 0x33, 0x52, 0xF0, 0x15, 0x62, 0x72, 0xD1, 0x0A, 0x16, 0x24,
            0x34, 0xE1, 0x25, 0xF1,
        ])),
    ];

    /// <summary>Made when a scan first needs it, since a file may define any number of tables.</summary>
    public HuffmanLookup Lookup => _lookup ??= new HuffmanLookup(Codes());

    /// <summary>In rising order, which is also that of their lengths.</summary>
    public HuffmanCode[] Codes()
    {
        var codes = new HuffmanCode[symbols.Length];
        int index = 0;
        int bits = 0;
        for (byte length = 1; length <= LongestCode; length++)
        {
            for (int end = index + counts[length - 1]; index < end; index++)
                codes[index] = new HuffmanCode((ushort)bits++, length, symbols[index]);
            Fail.Unless(bits <= 1 << length, "a Huffman table in it has too many codes");
            bits *= 2;
        }

        return codes;
    }

    public HuffmanCode[] CodesBySymbol()
    {
        var bySymbol = new HuffmanCode[byte.MaxValue + 1];
        foreach (HuffmanCode code in Codes())
            bySymbol[code.Symbol] = code;
        return bySymbol;
    }

    public JpegSegment ToSegment(int tableClass, int slot) =>
        new(JpegMarker.HuffmanTables, [Nibbles.Join(tableClass, slot), .. counts, .. symbols]);

    /// <summary>The symbols with 16-bit codes are all the others, in rising order.</summary>
    private static byte[] WithRareSymbols(byte[] common)
    {
        IEnumerable<byte> all =
            from zeros in Enumerable.Range(0, 16)
            from size in Enumerable.Range(1, LargestAcSize)
            select Nibbles.Join(zeros, size);
        return [.. common, .. all.Except(common)];
    }
}
