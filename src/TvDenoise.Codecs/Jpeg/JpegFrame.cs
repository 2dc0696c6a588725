namespace TvDenoise.Codecs;

/// <summary>A JPEG's frame header.</summary>
internal sealed record JpegFrame(int Width, int Height, bool IsProgressive, JpegFrame.Component[] Components)
{
    /// <summary>Whether colour is held at half the resolution both ways.</summary>
    public bool IsQuarterChroma => Components is [{ Across: 2, Down: 2 }, { Across: 1, Down: 1 }, _];

    public static JpegFrame Find(FileBytes file)
    {
        var segment = JpegSegment.Read(file, 2);
        for (; !segment.IsFrame; segment = JpegSegment.Read(file, segment.End))
            Fail.Unless(segment.Marker is not (JpegSegment.StartOfScan or JpegSegment.EndOfImage), "it has no frame header");
        byte[] data = segment.Data;
        if (segment.Marker > JpegSegment.Progressive)
            throw Fail.Unsupported(segment.Marker > 0xC8 ? "Arithmetic JPEG" : "Lossless or hierarchical JPEG");
        if (data[0] != 8 || data[5] is not (1 or 3 or 4))
            throw Fail.Unsupported($"JPEG with {data[5]} components of {data[0]} bits");
        Component[] components = [.. Enumerable.Range(0, data[5]).Select(index => new Component(data[6 + (3 * index)], data[7 + (3 * index)] >> 4, data[7 + (3 * index)] & 15))];
        Fail.Unless(Array.TrueForAll(components, component => component is { Across: >= 1 and <= 4, Down: >= 1 and <= 4 }), "its frame header is invalid");
        return new JpegFrame(data.Big(3, 2), data.Big(1, 2), segment.Marker == JpegSegment.Progressive, components);
    }

    /// <summary>The number of 8 x 8 blocks in a plane with these sampling factors; with 1 and 1, the number of interleaved units.</summary>
    public int Blocks(int across, int down)
    {
        int width = 8 * Components.Max(component => component.Across), height = 8 * Components.Max(component => component.Down);
        return (((Width * across) + width - 1) / width) * (((Height * down) + height - 1) / height);
    }

    internal sealed record Component(int Id, int Across, int Down);
}
