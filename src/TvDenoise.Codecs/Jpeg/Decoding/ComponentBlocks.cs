using System.Runtime.CompilerServices;

namespace TvDenoise.Codecs.Jpeg;

/// <summary>
/// The blocks of one component in a sequential scan: each one's DC value, and where its
/// AC codes lie.
/// </summary>
internal sealed class ComponentBlocks
{
    /// <summary>
    /// Far beyond what 8-bit samples give, and any difference of two still fits 15
    /// bits.
    /// </summary>
    private const int LargestDc = (1 << 14) - 1;

    private readonly int _across;
    private readonly int _down;
    private readonly int _columns;
    private readonly int _rows;
    private readonly Block[] _blocks;
    private readonly ScanReader _reader;
    private readonly HuffmanLookup _dc;
    private readonly AcSkipper _skipper;
    private int _lastDc;

    /// <param name="across">The blocks across each MCU of the scan.</param>
    public ComponentBlocks(
        int mcuColumns,
        int mcuRows,
        int across,
        int down,
        ScanReader reader,
        JpegTables tables,
        ScanComponent component)
    {
        _across = across;
        _down = down;
        _columns = mcuColumns * across;
        _rows = mcuRows * down;
        _blocks = Arrays.Uninitialized<Block>(_columns * _rows);
        _reader = reader;
        _dc = tables.Dc(component.DcTable).Lookup;
        Ac = tables.Ac(component.AcTable);
        _skipper = new AcSkipper(Ac.Lookup);
    }

    /// <summary>
    /// Five bits for each size. A file's own table may lack the sizes that a new order
    /// needs.
    /// </summary>
    public static HuffmanTable WrittenDc { get; } = new(
        [0, 0, 0, 0, 16, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0],
        [0, 1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11, 12, 13, 14, 15]);

    public HuffmanTable Ac { get; }

    private static HuffmanCode[] WrittenDcCodes { get; } = WrittenDc.CodesBySymbol();

    [MethodImpl(Jit.Hot)]
    public void ReadMcu(int column, int row, bool restarts)
    {
        if (restarts)
            _lastDc = 0;
        for (int y = row * _down; y < (row + 1) * _down; y++)
        {
            for (int x = column * _across; x < (column + 1) * _across; x++)
            {
                _lastDc += _reader.DcDifference(_dc);
                Fail.Unless(_lastDc is >= -LargestDc and <= LargestDc, ScanReader.BreaksOff);
                long start = _reader.Position;
                int length = _skipper.Measure(_reader.Bytes, start);
                _reader.Skip(length);
                _blocks[(y * _columns) + x] = new Block(start, length, _lastDc);
            }
        }
    }

    /// <summary>Writes this component's part of an MCU of the frame.</summary>
    [MethodImpl(Jit.Hot)]
    public void WriteMcu(ScanWriter writer, int column, int row, JpegComponent sampling, ref int lastDc)
    {
        for (int y = row * sampling.Down; y < (row + 1) * sampling.Down; y++)
        {
            for (int x = column * sampling.Across; x < (column + 1) * sampling.Across; x++)
            {
                // A scan of one component has no blocks outside the picture. A neighbour stands in.
                Block block = _blocks[(Math.Min(y, _rows - 1) * _columns) + Math.Min(x, _columns - 1)];
                int difference = block.Dc - lastDc;
                int size = ScanWriter.SizeOf(difference);
                lastDc = block.Dc;

                writer.BeginBlock();
                writer.Put(WrittenDcCodes[size], difference, size);
                CopyAc(block, writer);
            }
        }
    }

    [MethodImpl(Jit.Inline)]
    private void CopyAc(Block block, ScanWriter writer)
    {
        byte[] bytes = _reader.Bytes;
        for (int copied = 0; copied < block.AcLength; copied += ScanWriter.MostBitsAtOnce)
        {
            int count = Math.Min(block.AcLength - copied, ScanWriter.MostBitsAtOnce);
            writer.Put(ScanData.WindowAt(bytes, block.AcStart + copied) >> (64 - count), count);
        }
    }

    /// <summary>The start and the length are in bits.</summary>
    private readonly record struct Block(long AcStart, int AcLength, int Dc);
}
