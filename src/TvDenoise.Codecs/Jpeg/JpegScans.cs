using System.Runtime.CompilerServices;

namespace TvDenoise.Codecs;

/// <summary>Walks the Huffman codes of every scan, only to see that each holds all its blocks. ImageSharp fills missing ones with grey.</summary>
internal sealed class JpegScans(byte[] file, JpegFrame frame, CancellationToken token)
{
    private const string Broken = "its picture data breaks off";

    // By the next 16 bits: the length of the code above its symbol, or 0 where there is no code. DC tables come first.
    private readonly ushort[]?[] _tables = new ushort[8][];

    // For each component: which coefficients have had their last bit and, by block, which are not zero so far.
    private readonly ulong[] _finished = new ulong[frame.Components.Length];
    private readonly ulong[]?[] _nonzero = new ulong[frame.Components.Length][];
    private int _restartInterval;
    private int _position;
    private ulong _bits;
    private int _available;
    private int _blocksAtEnd;

    /// <summary>All the segments, the end marker last.</summary>
    public List<JpegSegment> Walk()
    {
        var bytes = new FileBytes(new MemoryStream(file));
        var segments = new List<JpegSegment>();
        for (long at = 2; segments.Count == 0 || segments[^1].Marker != JpegSegment.EndOfImage;)
        {
            var segment = JpegSegment.Read(bytes, at);
            segments.Add(segment);
            at = segment.Marker == JpegSegment.StartOfScan ? Scan(segment) : segment.End;
            if (segment.Marker == JpegSegment.HuffmanTables)
                Define(segment.Data);
            if (segment.Marker == JpegSegment.RestartInterval)
                _restartInterval = segment.Data.Big(0, 2);
        }

        Fail.Unless(segments.Count(segment => segment.IsFrame) == 1, "it has two frame headers");
        Fail.Unless(Array.TrueForAll(_finished, finished => finished == ulong.MaxValue), "some of its scans are missing");
        return segments;
    }

    private void Define(byte[] data)
    {
        for (int at = 0; at < data.Length;)
        {
            ushort[] table = _tables[((data[at] >> 4) * 4) + (data[at] & 15)] = new ushort[1 << 16];
            int symbol = at + 17, filled = 0;
            for (int length = 1; length <= 16; length++)
            {
                for (int code = 0; code < data[at + length]; code++, filled += 1 << (16 - length))
                    table.AsSpan(filled, 1 << (16 - length)).Fill((ushort)((length << 8) | data[symbol++]));
            }

            at = symbol;
        }
    }

    /// <returns>Where the scan's data ends.</returns>
    [MethodImpl(Jit.Hot)]
    private int Scan(JpegSegment header)
    {
        byte[] data = header.Data;
        int count = data[0], component = 0;
        var (first, last, approximation) = frame.IsProgressive ? (data[1 + (2 * count)], data[2 + (2 * count)], data[3 + (2 * count)]) : (0, 63, 0);
        Fail.Unless(count is >= 1 and <= 4 && first <= last && last < 64 && (first == 0 || count == 1), "a scan header is invalid");
        bool refining = approximation >> 4 != 0;
        var unit = new List<(ushort[]? Dc, ushort[]? Ac)>();
        for (int index = 0; index < count; index++)
        {
            component = IndexOf(data[1 + (2 * index)]);
            _finished[component] |= (approximation & 15) == 0 ? (ulong.MaxValue >> (63 - last)) & (ulong.MaxValue << first) : 0;
            int blocks = count == 1 ? 1 : frame.Components[component].Across * frame.Components[component].Down;
            unit.AddRange(Enumerable.Repeat((_tables[data[2 + (2 * index)] >> 4], _tables[4 + (data[2 + (2 * index)] & 15)]), blocks));
        }

        int units = count == 1 ? frame.Blocks(frame.Components[component].Across, frame.Components[component].Down) : frame.Blocks(1, 1);
        ulong[]? nonzero = first == 0 ? null : _nonzero[component] ??= new ulong[units];
        (_position, _available, _blocksAtEnd) = ((int)header.End, 0, 0);
        for (int index = 0; index < units; index++)
        {
            token.ThrowIfCancellationRequested();
            if (_restartInterval > 0 && index > 0 && index % _restartInterval == 0)
                Restart((index / _restartInterval) - 1);
            foreach (var (dc, ac) in unit)
            {
                if (first == 0)
                    Take(refining ? 1 : Symbol(dc) & 15);
                if (last > 0 && refining)
                    Refine(ac, first, last, ref nonzero![index]);
                else if (last > 0 && Coefficients(ac, Math.Max(first, 1), last) is var found && nonzero is not null)
                    nonzero[index] |= found;
            }
        }

        return _position;
    }

    private int IndexOf(int id) => Array.FindIndex(frame.Components, component => component.Id == id);

    private void Restart(int number)
    {
        while (_position + 1 < file.Length && (file[_position] != 0xFF || file[_position + 1] is 0 or 0xFF))
            _position++;
        Fail.Unless(_position + 1 < file.Length && file[_position + 1] == 0xD0 + (number & 7), Broken);
        (_position, _available, _blocksAtEnd) = (_position + 2, 0, 0);
    }

    /// <returns>The coefficients that are not zero.</returns>
    [MethodImpl(Jit.Hot)]
    private ulong Coefficients(ushort[]? table, int first, int last)
    {
        ulong found = 0;
        for (int place = first; place <= last && _blocksAtEnd == 0; place++)
        {
            int symbol = Symbol(table), zeros = symbol >> 4, size = symbol & 15;
            if (size == 0 && zeros < 15)
            {
                _blocksAtEnd = (1 << zeros) + Take(zeros);
                break;
            }

            Fail.Unless((place += zeros) <= last, Broken);
            found |= size == 0 ? 0 : 1UL << place;
            Take(size);
        }

        _blocksAtEnd = Math.Max(0, _blocksAtEnd - 1);
        return found;
    }

    /// <summary>Each coefficient that is not zero yet is passed with one bit of correction, and runs count only the others.</summary>
    [MethodImpl(Jit.Hot)]
    private void Refine(ushort[]? table, int first, int last, ref ulong nonzero)
    {
        for (int place = first; place <= last; place++)
        {
            int symbol = _blocksAtEnd > 0 ? 0 : Symbol(table), zeros = symbol >> 4, size = symbol & 15;
            if (size == 0 && zeros < 15)
                (_blocksAtEnd, zeros) = (_blocksAtEnd > 0 ? _blocksAtEnd : (1 << zeros) + Take(zeros), 64);
            Take(Math.Min(size, 1));
            for (; place <= last && ((nonzero >> place & 1) != 0 || zeros-- > 0); place++)
                Take((int)(nonzero >> place & 1));
            Fail.Unless(size == 0 || place <= last, Broken);
            nonzero |= size == 0 ? 0 : 1UL << place;
        }

        _blocksAtEnd = Math.Max(0, _blocksAtEnd - 1);
    }

    [MethodImpl(Jit.Inline)]
    private int Symbol(ushort[]? table)
    {
        if (_available < 16)
            Fill();
        int entry = (table ?? throw Fail.Unsupported("JPEG without its own Huffman tables, as in a video frame,"))[(ushort)(_bits << (64 - _available) >> 48)];
        Fail.Unless(entry != 0 && (_available -= entry >> 8) >= 0, Broken);
        return entry & 255;
    }

    [MethodImpl(Jit.Inline)]
    private int Take(int count)
    {
        if (_available < count)
            Fill();
        Fail.Unless((_available -= count) >= 0, Broken);
        return (int)(_bits >> _available) & ((1 << count) - 1);
    }

    /// <summary>Stops at a marker. An FF in the data is followed by a zero.</summary>
    [MethodImpl(Jit.Hot)]
    private void Fill()
    {
        while (_available <= 48 && _position + 1 < file.Length && (file[_position] != 0xFF || file[_position + 1] == 0))
        {
            (_bits, _available) = ((_bits << 8) | file[_position], _available + 8);
            _position += file[_position] == 0xFF ? 2 : 1;
        }
    }
}
