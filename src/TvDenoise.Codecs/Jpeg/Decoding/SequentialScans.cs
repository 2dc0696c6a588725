using System.Runtime.CompilerServices;

namespace TvDenoise.Codecs.Jpeg;

/// <summary>Sequential scans, with the place of every block noted.</summary>
/// <remarks>
/// Whatever the scans and restarts were, any band can then be written as one interleaved scan. ImageSharp
/// enlarges colour by repeating samples, so a band of whole MCUs decodes exactly as it would in the picture.
/// </remarks>
internal sealed class SequentialScans(JpegFrame frame) : JpegScans(frame)
{
    /// <summary>A band's pixels stay in the cache between ImageSharp and the channels.</summary>
    private const int BandPixels = 1 << 18;

    /// <summary>A DC code and an end of block, of one bit each.</summary>
    private const int ShortestBlock = 2;

    private readonly ComponentBlocks?[] _components = new ComponentBlocks[frame.Components.Length];

    public override bool IsComplete => Array.TrueForAll(_components, blocks => blocks is not null);

    public override int BandHeight =>
        Frame.McuHeight * Math.Max(1, BandPixels / (Frame.Width * Frame.McuHeight));

    [MethodImpl(Jit.Hot)]
    public override void Walk(ScanHeader header, JpegTables tables, ScanReader reader, CancellationToken token)
    {
        var (columns, rows) = McusOf(header);
        var components = new ComponentBlocks[header.Components.Length];
        for (int index = 0; index < components.Length; index++)
        {
            ScanComponent component = header.Components[index];
            var (across, down) = BlocksOf(component, header);
            long blocks = (long)columns * across * rows * down;
            Fail.Unless(blocks * ShortestBlock <= reader.BitsLeft, ScanReader.BreaksOff);
            Fail.Unless(_components[component.Index] is null, "it has two scans of one component");
            components[index] = new ComponentBlocks(columns, rows, across, down, reader, tables, component);
            _components[component.Index] = components[index];
        }

        for (int row = 0; row < rows; row++)
        {
            token.ThrowIfCancellationRequested();
            for (int column = 0; column < columns; column++)
            {
                bool restarts = reader.BeginMcu();
                foreach (ComponentBlocks component in components)
                    component.ReadMcu(column, row, restarts);
            }
        }
    }

    [MethodImpl(Jit.Hot)]
    public override void WriteBand(Stream target, int top, int height)
    {
        WriteHeaders(target);
        var writer = new ScanWriter();
        var lastDc = new int[_components.Length];
        JpegComponent[] sampling = Frame.Components;
        int columns = Frame.McuColumns;
        int endRow = (top + height + Frame.McuHeight - 1) / Frame.McuHeight;
        for (int row = top / Frame.McuHeight; row < endRow; row++)
        {
            for (int column = 0; column < columns; column++)
            {
                for (int index = 0; index < sampling.Length; index++)
                    _components[index]!.WriteMcu(writer, column, row, sampling[index], ref lastDc[index]);
            }
        }

        writer.Flush(target);
    }

    private void WriteHeaders(Stream target)
    {
        ComponentBlocks.WrittenDc.ToSegment(HuffmanTable.DcClass, 0).Write(target);
        var components = new ScanComponent[_components.Length];
        for (int index = 0; index < components.Length; index++)
        {
            _components[index]!.Ac.ToSegment(HuffmanTable.AcClass, index).Write(target);
            components[index] = new ScanComponent(index, DcTable: 0, AcTable: index);
        }

        new ScanHeader(components).ToSegment().Write(target);
    }
}
