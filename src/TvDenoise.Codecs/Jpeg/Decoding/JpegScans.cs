namespace TvDenoise.Codecs.Jpeg;

/// <summary>The scans of a picture. Each is walked to see that it holds all its blocks.</summary>
/// <remarks>
/// ImageSharp fills missing blocks with grey and misreads some lawful orders of scans, so it is
/// handed only what is written from here.
/// </remarks>
internal abstract class JpegScans(JpegFrame frame)
{
    public JpegFrame Frame => frame;

    /// <summary>Whether every bit of every coefficient has come.</summary>
    public abstract bool IsComplete { get; }

    /// <summary>The rows of pixels that can be decoded apart from the others.</summary>
    public abstract int BandHeight { get; }

    public static JpegScans For(JpegFrame frame) =>
        frame.IsProgressive ? new ProgressiveScans(frame) : new SequentialScans(frame);

    public abstract void Walk(ScanHeader header, JpegTables tables, ScanReader reader, CancellationToken token);

    /// <summary>Writes the Huffman tables and scans of one band, as for a picture of its own.</summary>
    public abstract void WriteBand(Stream target, int top, int height);

    /// <summary>The MCUs of a scan. Where it has one component, each block is an MCU.</summary>
    protected (int Columns, int Rows) McusOf(ScanHeader header)
    {
        if (header.IsInterleaved)
            return (frame.McuColumns, frame.McuRows);
        JpegComponent only = frame.Components[header.Components[0].Index];
        return (frame.BlockColumns(only.Across), frame.BlockRows(only.Down));
    }

    /// <summary>The blocks that a component has in each MCU of a scan.</summary>
    protected (int Across, int Down) BlocksOf(ScanComponent component, ScanHeader header)
    {
        JpegComponent sampling = frame.Components[component.Index];
        return header.IsInterleaved ? (sampling.Across, sampling.Down) : (1, 1);
    }
}
