using System.Numerics;
using System.Runtime.CompilerServices;
using TvDenoise.Imaging;

namespace TvDenoise.Codecs.Jpeg;

/// <summary>
/// One thread's buffers for coding bands: colour, transform, then Huffman codes, tile
/// by tile.
/// </summary>
internal sealed class BandEncoder
{
    private static readonly HuffmanCode[][] DcCodes =
        Array.ConvertAll(HuffmanTable.TypicalDc, table => table.CodesBySymbol());

    private static readonly HuffmanCode[][] AcCodes =
        Array.ConvertAll(HuffmanTable.TypicalAc, table => table.CodesBySymbol());

    private readonly int _mcuColumns;
    private readonly YCbCrTile _tile;
    private readonly McuBlock[] _blocks;
    private readonly int[] _lastDc;
    private readonly ScanWriter _writer = new();

    public BandEncoder(Page page, JpegFrame frame, QuantizationTable[] tables)
    {
        _mcuColumns = frame.McuColumns;
        _tile = new YCbCrTile(page, frame.McuWidth);
        _lastDc = new int[frame.Components.Length];
        _blocks =
        [
            .. from index in Enumerable.Range(0, frame.Components.Length)
               let component = frame.Components[index]
               let kind = component.QuantizationTable
               from row in Enumerable.Range(0, component.Down)
               from column in Enumerable.Range(0, component.Across)
               select new McuBlock(index, column, row, kind, new ForwardDct(tables[kind])),
        ];
    }

    /// <summary>The coded bytes of these rows of MCUs, and the marker after them.</summary>
    [MethodImpl(Jit.Hot)]
    public byte[] Encode(int firstRow, int endRow, byte marker)
    {
        _lastDc.AsSpan().Clear();
        for (int row = firstRow; row < endRow; row++)
        {
            for (int column = 0; column < _mcuColumns; column += Vector<float>.Count)
                EncodeTile(column, row);
        }

        using var stream = new MemoryStream();
        _writer.Flush(stream);
        JpegMarker.Write(stream, marker);
        return stream.ToArray();
    }

    [MethodImpl(Jit.Hot)]
    private void EncodeTile(int column, int row)
    {
        _tile.Load(column, row);
        foreach (McuBlock block in _blocks)
        {
            _tile.Gather(block.Component, block.Column, block.Row, block.Dct.Samples);
            block.Dct.Transform();
        }

        int mcus = Math.Min(Vector<float>.Count, _mcuColumns - column);
        for (int lane = 0; lane < mcus; lane++)
        {
            foreach (McuBlock block in _blocks)
                WriteBlock(block, lane);
        }
    }

    [MethodImpl(Jit.Hot)]
    private void WriteBlock(McuBlock block, int lane)
    {
        ScanWriter writer = _writer;
        ForwardDct dct = block.Dct;
        HuffmanCode[] acCodes = AcCodes[block.Kind];
        writer.BeginBlock();

        int dc = dct.Coefficient(0, lane);
        int difference = dc - _lastDc[block.Component];
        int dcSize = ScanWriter.SizeOf(difference);
        writer.Put(DcCodes[block.Kind][dcSize], difference, dcSize);
        _lastDc[block.Component] = dc;

        int previous = 0;
        for (ulong left = dct.NonzeroAc(lane); left != 0; left &= left - 1)
        {
            int place = Bits.Lowest(left);
            int zeros = place - previous - 1;
            for (; zeros >= 16; zeros -= 16)
                writer.Put(acCodes[HuffmanTable.SixteenZeros]);

            int value = dct.Coefficient(place, lane);
            int size = ScanWriter.SizeOf(value);
            writer.Put(acCodes[Nibbles.Join(zeros, size)], value, size);
            previous = place;
        }

        if (previous < JpegFrame.BlockLength - 1)
            writer.Put(acCodes[HuffmanTable.EndOfBlock]);
    }

    /// <summary>One of the blocks that make up an MCU.</summary>
    /// <param name="Kind">Whether it takes the tables of luminance or of chrominance.</param>
    private sealed record McuBlock(int Component, int Column, int Row, int Kind, ForwardDct Dct);
}
