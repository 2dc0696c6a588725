namespace TvDenoise.Codecs.Jpeg;

/// <summary>One colour component of a frame.</summary>
/// <param name="Across">Its blocks across an MCU, the unit in which components are interleaved.</param>
/// <param name="Down">Its blocks down an MCU.</param>
internal sealed record JpegComponent(int Id, int Across, int Down, int QuantizationTable);

/// <summary>A JPEG's frame header.</summary>
internal sealed record JpegFrame(int Width, int Height, int Marker, JpegComponent[] Components)
{
    public const int BlockSide = 8;
    public const int BlockLength = BlockSide * BlockSide;

    /// <summary>The most that libjpeg takes.</summary>
    public const int LongestSide = 65500;

    private const int Precision = 8;
    private const int FixedLength = 6;
    private const int ComponentLength = 3;
    private const string Invalid = "its frame header is invalid";

    public bool IsProgressive => Marker == JpegMarker.Progressive;

    /// <summary>Whether colour is held at half the resolution both ways.</summary>
    public bool IsQuarterChroma => Components is [{ Across: 2, Down: 2 }, { Across: 1, Down: 1 }, _];

    /// <summary>
    /// A sheet feeder cannot know the height at the start, and gives it after the first
    /// scan.
    /// </summary>
    public bool IsHeightDeferred => Height is 0 or > LongestSide;

    public int McuWidth => BlockSide * Components.Max(component => component.Across);

    public int McuHeight => BlockSide * Components.Max(component => component.Down);

    public int McuColumns => BlockColumns(1);

    public int McuRows => BlockRows(1);

    public static JpegFrame Find(FileBytes file)
    {
        var segment = JpegSegment.Read(file, JpegSegment.MarkerLength);
        while (!JpegMarker.IsFrame(segment.Marker))
        {
            bool isTooLate = segment.Marker is JpegMarker.StartOfScan or JpegMarker.EndOfImage;
            Fail.Unless(!isTooLate, "it has no frame header");
            segment = JpegSegment.Read(file, segment.End);
        }

        return Parse(segment);
    }

    public static JpegFrame Parse(JpegSegment segment)
    {
        if (segment.Marker >= JpegMarker.FirstArithmeticFrame)
            throw Fail.Unsupported("Arithmetic JPEG");
        if (segment.Marker > JpegMarker.Progressive)
            throw Fail.Unsupported("Lossless or hierarchical JPEG");

        byte[] data = segment.Data;
        Fail.Unless(data.Length >= FixedLength, Invalid);
        int precision = data[0];
        int height = data.Big(1, 2);
        int width = data.Big(3, 2);
        int count = data[5];
        if (precision != Precision || count is not (1 or 3 or 4))
            throw Fail.Unsupported($"JPEG with {count} components of {precision} bits");
        Fail.Unless(width > 0 && data.Length == FixedLength + (count * ComponentLength), Invalid);

        var components = new JpegComponent[count];
        for (int index = 0; index < count; index++)
            components[index] = ParseComponent(data, FixedLength + (index * ComponentLength));

        // A lone component is never interleaved, so its factors say nothing.
        if (count == 1)
            components[0] = components[0] with { Across = 1, Down = 1 };

        var frame = new JpegFrame(width, height, segment.Marker, components);
        if (!Array.TrueForAll(components, frame.HasWholeRatio))
            throw Fail.Unsupported("JPEG with a fractional ratio of subsampling");
        return frame;
    }

    /// <summary>The blocks that cover the width, in a plane with this sampling factor.</summary>
    public int BlockColumns(int across) => ((Width * across) + McuWidth - 1) / McuWidth;

    public int BlockRows(int down) => ((Height * down) + McuHeight - 1) / McuHeight;

    public JpegSegment ToSegment()
    {
        List<byte> data = [Precision, .. Bytes.Big(Height, 2), .. Bytes.Big(Width, 2)];
        data.Add((byte)Components.Length);
        foreach (JpegComponent component in Components)
        {
            data.Add((byte)component.Id);
            data.Add(Nibbles.Join(component.Across, component.Down));
            data.Add((byte)component.QuantizationTable);
        }

        return new JpegSegment(Marker, [.. data]);
    }

    private static JpegComponent ParseComponent(byte[] data, int at)
    {
        var (across, down) = Nibbles.Split(data[at + 1]);
        int table = data[at + 2];
        Fail.Unless(across is >= 1 and <= 4 && down is >= 1 and <= 4, Invalid);
        Fail.Unless(table < JpegTables.Slots, Invalid);
        return new JpegComponent(data[at], across, down, table);
    }

    private bool HasWholeRatio(JpegComponent component) =>
        McuWidth / BlockSide % component.Across == 0 && McuHeight / BlockSide % component.Down == 0;
}
