namespace TvDenoise.Codecs.Jpeg;

/// <summary>
/// Goes through the segments and scans of a JPEG stream. Call it through
/// <see cref="JpegPicture"/>.
/// </summary>
internal sealed class JpegParser(byte[] stream, CancellationToken token)
{
    /// <summary>Encoders flush up to a word of bits after the last block.</summary>
    private const int LongestFlush = 8;

    /// <summary>What goes on for longer than this after an end marker may be a video.</summary>
    private const int LongestShortTrailer = 1024;

    private readonly FileBytes _file = new(new MemoryStream(stream));
    private readonly JpegTables _tables = new();
    private readonly List<JpegSegment> _metadata = [];
    private readonly SortedDictionary<int, QuantizationTable> _quantization = [];
    private JpegFrame? _frame;
    private JpegScans? _scans;
    private int _position = JpegSegment.MarkerLength;
    private bool _followsScan;
    private bool _hasStrayBytes;

    public JpegPicture Parse()
    {
        bool hasStart = stream.Has([JpegMarker.Prefix, JpegMarker.StartOfImage]);
        Fail.Unless(hasStart, "its JPEG data has no start marker");
        while (_scans is not { IsComplete: true })
            Take(JpegSegment.Read(_file, _position));
        while (NextClosingSegment() is { } segment)
            Take(segment);

        var defects = new List<string>();
        if (!TryPassEndMarker())
            defects.Add("The JPEG's pixels are all there, but no end marker follows them.");
        if (_hasStrayBytes)
            defects.Add("Stray bytes in the JPEG were passed over. They can be a sign of damage.");

        QuantizationTable[] quantization = [.. _quantization.Values];
        return new JpegPicture(_scans, quantization, _tables.Quality, _metadata, _position, defects);
    }

    private void Take(JpegSegment segment)
    {
        token.ThrowIfCancellationRequested();
        Fail.Unless(segment.Marker != JpegMarker.EndOfImage, "some of its scans are missing");
        _hasStrayBytes |= AreStray(_position, (int)segment.Start);
        _position = (int)segment.End;
        _followsScan = false;

        if (segment.Marker == JpegMarker.StartOfScan)
        {
            TakeScan(segment);
        }
        else if (JpegMarker.IsFrame(segment.Marker))
        {
            Fail.Unless(_frame is null, "it has two frame headers");
            _frame = JpegFrame.Parse(segment);
        }
        else if (JpegMarker.IsMetadata(segment.Marker))
        {
            _metadata.Add(segment);
        }
        else
        {
            _tables.Define(segment);
        }
    }

    private void TakeScan(JpegSegment segment)
    {
        JpegFrame frame = _frame ?? throw Fail.Corrupt("it has no frame header");
        var header = ScanHeader.Parse(segment.Data, frame);
        var data = new ScanData(stream, _position);
        _scans ??= JpegScans.For(frame with { Height = HeightOf(frame, data.FileEnd) });

        // A component keeps the table that was in force at its first scan.
        foreach (int index in header.Components.Select(component => component.Index))
        {
            if (!_quantization.ContainsKey(index))
                _quantization[index] = _tables.Quantization(frame.Components[index].QuantizationTable);
        }

        var reader = new ScanReader(data, _tables.RestartInterval);
        _scans.Walk(header, _tables, reader, token);
        _position = reader.Finish();
        _followsScan = true;
        _hasStrayBytes |= reader.MostLeftOver > LongestFlush;
    }

    /// <summary>A DNL segment after the first scan overrules the frame header.</summary>
    private int HeightOf(JpegFrame frame, int firstScanEnd)
    {
        int height = frame.Height;
        if (JpegSegment.FindMarker(_file, firstScanEnd) is { } start && IsNumberOfLines((int)start))
            height = JpegSegment.Read(_file, start).Data.Big(0, 2);
        Fail.Unless(height > 0, "it states no height");
        Fail.Unless(frame.IsHeightDeferred || height <= frame.Height, "it states two heights");
        return height;
    }

    private bool IsNumberOfLines(int at) => stream.Has([JpegMarker.Prefix, JpegMarker.NumberOfLines, 0, 4], at);

    /// <summary>A whole segment between the last scan and the end marker, if one is next.</summary>
    private JpegSegment? NextClosingSegment()
    {
        if (JpegSegment.FindMarker(_file, _position) is not { } start)
            return null;
        if (AreStray(_position, (int)start))
            return null;

        int marker = stream[start + 1];
        bool mayClose = JpegMarker.IsMetadata(marker) || marker
            is JpegMarker.NumberOfLines or JpegMarker.HuffmanTables or JpegMarker.QuantizationTables;
        if (!mayClose || start + JpegSegment.HeaderLength > stream.Length)
            return null;

        int length = stream.Big(start + JpegSegment.MarkerLength, 2);
        bool isWhole = length >= 2 && start + JpegSegment.MarkerLength + length <= stream.Length;
        return isWhole ? JpegSegment.Read(_file, start) : null;
    }

    private bool TryPassEndMarker()
    {
        if (JpegSegment.FindMarker(_file, _position) is not { } start)
            return false;
        if (stream[start + 1] != JpegMarker.EndOfImage)
            return false;

        // Some phones put a video straight after the last block, and it may hold these two bytes by chance.
        int end = (int)start + JpegSegment.MarkerLength;
        bool followsStrayBytes = AreStray(_position, (int)start);
        int pastShortTrailer = end + Math.Min(LongestShortTrailer, stream.Length - end);
        if (followsStrayBytes && !JpegTrailer.IsPadding(stream.AsSpan(pastShortTrailer)))
            return false;

        _hasStrayBytes |= followsStrayBytes;
        _position = end;
        return true;
    }

    /// <summary>Any marker may follow a run of FF, and cameras pad a scan with one value.</summary>
    private bool AreStray(int start, int end)
    {
        ReadOnlySpan<byte> gap = stream.AsSpan(start, end - start);
        if (_followsScan)
            return gap.Length > LongestFlush && !JpegTrailer.IsOneValue(gap.Slice(LongestFlush));
        return !gap.IsEmpty && !(gap[0] == JpegMarker.Prefix && JpegTrailer.IsOneValue(gap));
    }
}
