namespace TvDenoise.Codecs.Jpeg;

/// <summary>The tables in force at one point of a file.</summary>
internal sealed class JpegTables
{
    public const int Slots = 4;

    // Frames from video leave their Huffman tables out, and mean the typical ones.
    private readonly HuffmanTable?[] _dc = [.. HuffmanTable.TypicalDc, null, null];
    private readonly HuffmanTable?[] _ac = [.. HuffmanTable.TypicalAc, null, null];
    private readonly QuantizationTable?[] _quantization = new QuantizationTable[Slots];

    /// <summary>The MCUs between restart markers, or 0 for no markers.</summary>
    public int RestartInterval { get; private set; }

    /// <summary>The better of the qualities of the first two quantisation tables.</summary>
    public int Quality => Math.Max(
        QualityOf(QuantizationTable.Luminance),
        QualityOf(QuantizationTable.Chrominance));

    public HuffmanTable Dc(int slot) => _dc[slot] ?? throw Missing("Huffman");

    public HuffmanTable Ac(int slot) => _ac[slot] ?? throw Missing("Huffman");

    public QuantizationTable Quantization(int slot) => _quantization[slot] ?? throw Missing("quantisation");

    /// <summary>Takes in what the segment defines, if anything.</summary>
    public void Define(JpegSegment segment)
    {
        switch (segment.Marker)
        {
            case JpegMarker.HuffmanTables:
                DefineHuffman(segment.Data);
                break;
            case JpegMarker.QuantizationTables:
                DefineQuantization(segment.Data);
                break;
            case JpegMarker.RestartInterval:
                Fail.Unless(segment.Data.Length == 2, "its restart interval is invalid");
                RestartInterval = segment.Data.Big(0, 2);
                break;
        }
    }

    private static Imaging.TvException Missing(string kind) =>
        Fail.Corrupt($"a {kind} table that it needs is missing");

    private int QualityOf(int kind) => _quantization[kind]?.EstimateQuality(kind) ?? 0;

    private void DefineHuffman(byte[] data)
    {
        const string Invalid = "a Huffman table in it is invalid";
        for (int at = 0; at < data.Length;)
        {
            var (tableClass, slot) = Nibbles.Split(data[at++]);
            Fail.Unless(tableClass <= HuffmanTable.AcClass && slot < Slots, Invalid);
            Fail.Unless(at + HuffmanTable.LongestCode <= data.Length, Invalid);
            byte[] counts = data.Slice(at, HuffmanTable.LongestCode);
            at += counts.Length;

            int symbols = counts.Sum(count => count);
            Fail.Unless(symbols <= byte.MaxValue + 1 && at + symbols <= data.Length, Invalid);
            HuffmanTable?[] tables = tableClass == HuffmanTable.DcClass ? _dc : _ac;
            tables[slot] = new HuffmanTable(counts, data.Slice(at, symbols));
            at += symbols;
        }
    }

    private void DefineQuantization(byte[] data)
    {
        const string Invalid = "a quantisation table in it is invalid";
        for (int at = 0; at < data.Length;)
        {
            var (precision, slot) = Nibbles.Split(data[at++]);
            int stepLength = precision + 1;
            Fail.Unless(stepLength <= 2 && slot < Slots, Invalid);
            Fail.Unless(at + (JpegFrame.BlockLength * stepLength) <= data.Length, Invalid);

            var steps = new int[JpegFrame.BlockLength];
            for (int index = 0; index < steps.Length; index++, at += stepLength)
                steps[index] = data.Big(at, stepLength);
            _quantization[slot] = new QuantizationTable(steps);
        }
    }
}
