using TvDenoise.Codecs.Jpeg;
using static TvDenoise.Codecs.Jpeg.JpegMarker;

namespace TvDenoise.Codecs.Tiff;

/// <summary>Makes a whole JPEG stream of a chunk in TIFF 6.0's withdrawn form of JPEG.</summary>
/// <remarks>
/// Its headers may stand in the chunk, in a stream that a tag points to, or in tags alone.
/// Each chunk starts its coding afresh.
/// </remarks>
internal sealed class OldJpeg(FileBytes file, TiffLayout layout)
{
    private const int Coefficients = 64;
    private const int CodeLengths = 16;
    private const int AcClass = 0x10;

    private readonly TiffDirectory _tags = layout.Tags;

    private Extent? Shared => OldJpegHeaders.At(file, _tags, Tag.OldJpegOffset);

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
        if (Shared is { } headers)
            coverage.Add(headers.Start, Math.Min(headers.Length, _tags.Number(Tag.OldJpegLength, 0)));
    }

    public byte[] Assemble(byte[] chunk, int rows)
    {
        List<JpegSegment> segments = OldJpegHeaders.Read(chunk, out int dataStart);
        AddSharedHeaders(segments);
        AddHeadersFromTags(segments);

        using var stream = new MemoryStream();
        Write(stream, StartOfImage);
        foreach (JpegSegment segment in segments)
            Sized(segment, rows).Write(stream);
        stream.Write(CodedData(chunk, dataStart));
        Write(stream, EndOfImage);
        return stream.ToArray();
    }

    private static bool IsFrameHeader(JpegSegment segment) => IsFrame(segment.Marker);

    private static bool IsScanHeader(JpegSegment segment) => segment.Marker == StartOfScan;

    /// <summary>Without the marker at its end, and with its restarts counted anew.</summary>
    private static byte[] CodedData(byte[] chunk, int start)
    {
        byte[] data = chunk.From(start);
        int restarts = 0;
        for (int at = 0; at + 1 < data.Length; at++)
        {
            if (data[at] != Prefix)
                continue;
            byte marker = data[at + 1];
            if (marker == EndOfImage || (IsRestart(marker) && at + 2 == data.Length))
                return data.Slice(0, at);
            if (marker == StartOfScan)
                restarts = 0;
            if (IsRestart(marker))
                data[at + 1] = RestartAfter(restarts++);
        }

        return data;
    }

    private static JpegSegment Scan(JpegSegment frame)
    {
        const int FirstComponentAt = 6;
        var data = new List<byte> { 0 };
        for (int at = FirstComponentAt; at + 3 <= frame.Data.Length; at += 3)
        {
            int table = Math.Min((int)data[0], 1);
            data.AddRange([frame.Data[at], (byte)((table << 4) | table)]);
            data[0]++;
        }

        return new JpegSegment(StartOfScan, [.. data, 0, Coefficients - 1, 0]);
    }

    private void AddSharedHeaders(List<JpegSegment> segments)
    {
        if (segments.Exists(IsFrameHeader) || Shared is not { } shared)
            return;
        List<JpegSegment> headers = OldJpegHeaders.Read(file, shared);
        if (segments.Exists(IsScanHeader))
            headers.RemoveAll(IsScanHeader);
        segments.InsertRange(0, headers);
    }

    private void AddHeadersFromTags(List<JpegSegment> segments)
    {
        bool Lacks(byte marker) => !segments.Exists(segment => segment.Marker == marker);
        int interval = (int)_tags.Number(Tag.OldJpegRestartInterval, 0);
        if (!segments.Exists(IsFrameHeader))
            segments.Insert(0, Frame());
        if (Lacks(QuantizationTables))
            segments.InsertRange(0, QuantizationSegments());
        if (Lacks(HuffmanTables))
            segments.InsertRange(0, HuffmanSegments());
        if (Lacks(RestartInterval) && interval > 0)
            segments.Insert(0, JpegSegment.RestartEvery(interval));
        if (Lacks(StartOfScan))
            segments.Add(Scan(segments.First(IsFrameHeader)));
    }

    /// <summary>A frame's header gets the size of this chunk.</summary>
    private JpegSegment Sized(JpegSegment segment, int rows)
    {
        const int SizeEnd = 5;
        if (!IsFrameHeader(segment) || segment.Data.Length < SizeEnd)
            return segment;
        byte[] size = [.. Bytes.Big(rows, 2), .. Bytes.Big(layout.ChunkWidth, 2)];
        return segment with { Data = [segment.Data[0], .. size, .. segment.Data.From(SizeEnd)] };
    }

    private JpegSegment Frame()
    {
        if (_tags.Number(Tag.OldJpegProcess, 1) != 1)
            throw Fail.Unsupported("TIFF with lossless JPEG compression");
        var (across, down) = layout.Samples == 1 ? (1, 1) : YCbCr.UnitOf(_tags);
        const byte Precision = 8;
        byte[] sizeToBeSet = new byte[4];
        List<byte> data = [Precision, .. sizeToBeSet, (byte)layout.Samples];
        for (int component = 0; component < layout.Samples; component++)
        {
            int sampling = component == 0 ? (across << 4) | down : (1 << 4) | 1;
            data.AddRange([(byte)(component + 1), (byte)sampling, (byte)component]);
        }

        return new JpegSegment(Baseline, [.. data]);
    }

    private IEnumerable<JpegSegment> QuantizationSegments() =>
        TableOffsets(Tag.OldJpegQuantizationTables, layout.Samples).Select((offset, index) =>
            new JpegSegment(QuantizationTables, [(byte)index, .. file.Read(offset, Coefficients)]));

    /// <summary>Baseline JPEG has two tables of each class, so Cb's serve Cr too.</summary>
    private IEnumerable<JpegSegment> HuffmanSegments()
    {
        JpegSegment Table(long offset, int id)
        {
            int symbols = file.Read(offset, CodeLengths).Sum(count => count);
            return new JpegSegment(HuffmanTables, [(byte)id, .. file.Read(offset, CodeLengths + symbols)]);
        }

        JpegSegment AcTable(long offset, int index) => Table(offset, AcClass | index);
        IEnumerable<JpegSegment> dc = TableOffsets(Tag.OldJpegDcTables, 2).Select(Table);
        IEnumerable<JpegSegment> ac = TableOffsets(Tag.OldJpegAcTables, 2).Select(AcTable);
        return dc.Concat(ac);
    }

    /// <summary>Where a tag lists too few, its last serves the other components.</summary>
    private IEnumerable<long> TableOffsets(int tag, int count)
    {
        long[] offsets = [.. _tags.Numbers(tag, count).TakeWhile(offset => offset > 0)];
        if (offsets.Length == 0)
            return [];
        return offsets.Concat(Enumerable.Repeat(offsets[^1], count - offsets.Length));
    }
}
