namespace TvDenoise.Codecs.Jpeg;

/// <summary>A component in a scan, with the slots of its Huffman tables.</summary>
/// <param name="Index">Its place in the frame.</param>
internal sealed record ScanComponent(int Index, int DcTable, int AcTable);

/// <summary>
/// What a scan holds: these components' coefficients from First to Last, in zigzag
/// order.
/// </summary>
/// <param name="HighBit">The <paramref name="LowBit"/> of the scan that this one refines, or 0.</param>
/// <param name="LowBit">How many low bits are left to later scans.</param>
internal sealed record ScanHeader(
    ScanComponent[] Components,
    int First = 0,
    int Last = JpegFrame.BlockLength - 1,
    int HighBit = 0,
    int LowBit = 0)
{
    private const string Invalid = "a scan header is invalid";

    public bool IsInterleaved => Components.Length > 1;

    public bool IsDc => First == 0;

    public bool IsRefinement => HighBit != 0;

    public static ScanHeader Parse(byte[] data, JpegFrame frame)
    {
        int count = data.Length > 0 ? data[0] : 0;
        int end = 1 + (2 * count);
        Fail.Unless(count > 0 && data.Length == end + 3, Invalid);

        var components = new List<ScanComponent>();
        for (int at = 1; at < end; at += 2)
        {
            var (dcTable, acTable) = Nibbles.Split(data[at + 1]);
            Fail.Unless(dcTable < JpegTables.Slots && acTable < JpegTables.Slots, Invalid);
            components.Add(new ScanComponent(IndexOf(data[at], frame, components), dcTable, acTable));
        }

        // A sequential scan holds everything, whatever its header says.
        if (!frame.IsProgressive)
            return new ScanHeader([.. components]);

        var (highBit, lowBit) = Nibbles.Split(data[end + 2]);
        var header = new ScanHeader([.. components], data[end], data[end + 1], highBit, lowBit);
        bool isAcBand = count == 1 && header.First <= header.Last && header.Last < JpegFrame.BlockLength;
        Fail.Unless(header.IsDc ? header.Last == 0 : isAcBand, Invalid);
        return header;
    }

    /// <summary>For a frame whose components are numbered from 1.</summary>
    public JpegSegment ToSegment()
    {
        List<byte> data = [(byte)Components.Length];
        foreach (ScanComponent component in Components)
        {
            data.Add((byte)(component.Index + 1));
            data.Add(Nibbles.Join(component.DcTable, component.AcTable));
        }

        data.AddRange([(byte)First, (byte)Last, Nibbles.Join(HighBit, LowBit)]);
        return new JpegSegment(JpegMarker.StartOfScan, [.. data]);
    }

    /// <summary>
    /// Some writers give all components one id, so the first that is not taken is
    /// meant.
    /// </summary>
    private static int IndexOf(int id, JpegFrame frame, List<ScanComponent> taken)
    {
        for (int index = 0; index < frame.Components.Length; index++)
        {
            if (frame.Components[index].Id == id && !taken.Exists(other => other.Index == index))
                return index;
        }

        throw Fail.Corrupt("a scan names a component that its frame lacks");
    }
}
