namespace TvDenoise.Codecs;

/// <summary>Makes a whole JPEG stream of a chunk in TIFF 6.0's withdrawn form of JPEG.</summary>
/// <remarks>
/// Its headers may stand in the chunk, in a stream that a tag points to, or in tags alone.
/// Each chunk starts its coding afresh.
/// </remarks>
internal sealed class OldJpeg(FileBytes file, TiffLayout layout)
{
    private const byte Escape = 0xFF;
    private const byte BaselineFrame = 0xC0;
    private const byte ProgressiveFrame = 0xC2;
    private const byte HuffmanTables = 0xC4;
    private const byte FirstRestart = 0xD0;
    private const byte LastRestart = 0xD7;
    private const byte StartOfImage = 0xD8;
    private const byte EndOfImage = 0xD9;
    private const byte StartOfScan = 0xDA;
    private const byte QuantizationTables = 0xDB;
    private const byte RestartInterval = 0xDD;

    private const int Coefficients = 64;
    private const int CodeLengths = 16;
    private const int AcClass = 0x10;
    private const int LongestHeaders = 1 << 17;

    private readonly TiffDirectory _tags = layout.Tags;

    /// <summary>The stream that a tag points to, if the strips are only pieces of it.</summary>
    public static Extent? WholeStream(TiffDirectory tags)
    {
        var stream = new Extent(tags.Number(Tag.OldJpegOffset, 0), tags.Number(Tag.OldJpegLength, 0));
        if (stream.Start <= 0 || stream.Length <= 0 || tags.Has(Tag.TileWidth))
            return null;
        bool holdsStrips = tags.Numbers(Tag.StripOffsets)
            .Zip(tags.Numbers(Tag.StripLengths), (start, length) => new Extent(start, length))
            .All(strip => strip.Start >= stream.Start && strip.End <= stream.End);
        return holdsStrips ? stream : null;
    }

    public void AccountForTables(Coverage coverage)
    {
        if (SharedHeaders() is { } headers)
            coverage.Add(headers.Start, Math.Min(headers.Length, _tags.Number(Tag.OldJpegLength, 0)));
    }

    public byte[] Assemble(byte[] chunk, int rows)
    {
        List<Segment> segments = ReadSegments(chunk, out int dataStart);
        if (!segments.Exists(segment => segment.IsFrame) && SharedHeaders() is { } shared)
        {
            List<Segment> headers = ReadSegments(file.Read(shared.Start, shared.Length), out _);
            if (segments.Exists(segment => segment.Marker == StartOfScan))
                headers.RemoveAll(segment => segment.Marker == StartOfScan);
            segments.InsertRange(0, headers);
        }

        bool Lacks(byte marker) => !segments.Exists(segment => segment.Marker == marker);
        if (!segments.Exists(segment => segment.IsFrame))
            segments.Insert(0, Frame());
        if (Lacks(QuantizationTables))
            segments.InsertRange(0, QuantizationSegments());
        if (Lacks(HuffmanTables))
            segments.InsertRange(0, HuffmanSegments());
        if (Lacks(RestartInterval) && _tags.Number(Tag.OldJpegRestartInterval, 0) is > 0 and var interval)
            segments.Insert(0, new Segment(RestartInterval, Bytes.Big(interval, 2)));
        if (Lacks(StartOfScan))
            segments.Add(Scan(segments.First(segment => segment.IsFrame)));

        IEnumerable<byte> header = segments.SelectMany(segment => Sized(segment, rows).ToBytes());
        return [Escape, StartOfImage, .. header, .. CodedData(chunk, dataStart), Escape, EndOfImage];
    }

    private static bool IsRestart(byte marker) => marker is >= FirstRestart and <= LastRestart;

    /// <summary>The segments that the bytes start with, up to a scan's header.</summary>
    private static List<Segment> ReadSegments(byte[] bytes, out int end)
    {
        var segments = new List<Segment>();
        end = 0;
        while (end + 4 <= bytes.Length && bytes[end] == Escape && bytes[end + 1] is not (0 or EndOfImage))
        {
            byte marker = bytes[end + 1];
            if (marker is Escape or StartOfImage || IsRestart(marker))
            {
                end += marker == Escape ? 1 : 2;
                continue;
            }

            int length = bytes.Big(end + 2, 2);
            Fail.Unless(length >= 2 && end + 2 + length <= bytes.Length, "a JPEG header in it breaks off");
            segments.Add(new Segment(marker, bytes.Slice(end + 4, length - 2)));
            end += 2 + length;
            if (marker == StartOfScan)
                break;
        }

        return segments;
    }

    /// <summary>Without the marker that ends it, and with its restarts counted from the first.</summary>
    private static byte[] CodedData(byte[] chunk, int start)
    {
        byte[] data = chunk.From(start);
        int restarts = 0;
        for (int at = 0; at + 1 < data.Length; at++)
        {
            if (data[at] != Escape)
                continue;
            byte marker = data[at + 1];
            if (marker == EndOfImage || (IsRestart(marker) && at + 2 == data.Length))
                return data.Slice(0, at);
            if (marker == StartOfScan)
                restarts = 0;
            if (IsRestart(marker))
                data[at + 1] = (byte)(FirstRestart + (restarts++ % 8));
        }

        return data;
    }

    private static Segment Scan(Segment frame)
    {
        const int FirstComponentAt = 6;
        var data = new List<byte> { 0 };
        for (int at = FirstComponentAt; at + 3 <= frame.Data.Length; at += 3)
        {
            int table = Math.Min((int)data[0], 1);
            data.AddRange([frame.Data[at], (byte)((table << 4) | table)]);
            data[0]++;
        }

        return new Segment(StartOfScan, [.. data, 0, Coefficients - 1, 0]);
    }

    /// <summary>The stated length is often wrong, so the headers are read for as long as they go.</summary>
    private Extent? SharedHeaders()
    {
        long start = _tags.Number(Tag.OldJpegOffset, 0);
        if (start <= 0 || !file.Holds(start, 2))
            return null;
        return new Extent(start, Math.Min(file.Length - start, LongestHeaders));
    }

    /// <summary>A frame's header gets the size of this chunk.</summary>
    private Segment Sized(Segment segment, int rows)
    {
        const int SizeEnd = 5;
        if (!segment.IsFrame || segment.Data.Length < SizeEnd)
            return segment;
        byte[] size = [.. Bytes.Big(rows, 2), .. Bytes.Big(layout.ChunkWidth, 2)];
        return segment with { Data = [segment.Data[0], .. size, .. segment.Data.From(SizeEnd)] };
    }

    private Segment Frame()
    {
        if (_tags.Number(Tag.OldJpegProcess, 1) != 1)
            throw Fail.Unsupported("TIFF with lossless JPEG compression");
        var (across, down) = layout.Samples == 1 ? (1, 1) : YCbCr.UnitOf(_tags);
        List<byte> data = [8, 0, 0, 0, 0, (byte)layout.Samples];
        for (int component = 0; component < layout.Samples; component++)
        {
            int sampling = component == 0 ? (across << 4) | down : 0x11;
            data.AddRange([(byte)(component + 1), (byte)sampling, (byte)component]);
        }

        return new Segment(BaselineFrame, [.. data]);
    }

    private IEnumerable<Segment> QuantizationSegments() =>
        TableOffsets(Tag.OldJpegQuantizationTables, layout.Samples).Select((offset, index) =>
            new Segment(QuantizationTables, [(byte)index, .. file.Read(offset, Coefficients)]));

    /// <summary>Baseline JPEG has two tables of each class, so Cb's serve Cr too.</summary>
    private IEnumerable<Segment> HuffmanSegments()
    {
        Segment Table(long offset, int id)
        {
            int symbols = file.Read(offset, CodeLengths).Sum(count => count);
            return new Segment(HuffmanTables, [(byte)id, .. file.Read(offset, CodeLengths + symbols)]);
        }

        return TableOffsets(Tag.OldJpegDcTables, 2).Select(Table)
            .Concat(TableOffsets(Tag.OldJpegAcTables, 2).Select((offset, index) => Table(offset, AcClass | index)));
    }

    /// <summary>Where a tag lists too few, its last serves the other components.</summary>
    private IEnumerable<long> TableOffsets(int tag, int count)
    {
        long[] offsets = [.. _tags.Numbers(tag, count).TakeWhile(offset => offset > 0)];
        return offsets.Length == 0 ? [] : offsets.Concat(Enumerable.Repeat(offsets[^1], count - offsets.Length));
    }

    private sealed record Segment(byte Marker, byte[] Data)
    {
        public bool IsFrame => Marker is >= BaselineFrame and <= ProgressiveFrame;

        public byte[] ToBytes() => [Escape, Marker, .. Bytes.Big(Data.Length + 2, 2), .. Data];
    }
}
