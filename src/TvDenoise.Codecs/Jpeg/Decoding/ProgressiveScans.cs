using System.Runtime.CompilerServices;

namespace TvDenoise.Codecs.Jpeg;

/// <summary>
/// Progressive scans, walked as in annex G of ITU-T T.81 and written again without what
/// was stray.
/// </summary>
/// <remarks>
/// Sets of a block's coefficients are words, with a bit for each place in zigzag order.
/// </remarks>
internal sealed class ProgressiveScans(JpegFrame frame) : JpegScans(frame)
{
    /// <summary>
    /// More than every bit of every coefficient needs in practice. A tiny scan costs a
    /// pass over all blocks.
    /// </summary>
    private const int MostScans = 1000;

    private const int LongestRun = 15;

    private readonly List<Scan> _scans = [];

    // For each component: whether its DC has begun, which coefficients have had their last bit,
    // and for each block which are not zero so far.
    private readonly bool[] _hasDc = new bool[frame.Components.Length];
    private readonly ulong[] _finished = new ulong[frame.Components.Length];
    private readonly ulong[]?[] _nonzero = new ulong[frame.Components.Length][];

    /// <summary>The blocks, from this one on, that have no more new coefficients in this scan.</summary>
    private int _endedBlocks;

    public override bool IsComplete => Array.TrueForAll(_finished, finished => finished == ulong.MaxValue);

    public override int BandHeight => Frame.Height;

    public override void Walk(ScanHeader header, JpegTables tables, ScanReader reader, CancellationToken token)
    {
        Fail.Unless(_scans.Count < MostScans, $"it has more than {MostScans} scans");
        HuffmanTable[] used = TablesOf(header, tables);
        if (header.IsDc)
            WalkDc(header, used, reader, token);
        else
            WalkAc(header, used[0].Lookup, reader, token);

        foreach (ScanComponent component in header.Components)
        {
            _hasDc[component.Index] = true;
            if (header.LowBit == 0)
                _finished[component.Index] |= Places(header.First, header.Last);
        }

        _scans.Add(new Scan(header, used, tables.RestartInterval, reader));
    }

    public override void WriteBand(Stream target, int top, int height)
    {
        foreach (Scan scan in _scans)
            scan.Write(target);
    }

    /// <summary>A table for each component. A refinement of DC is bare bits, and has none.</summary>
    private static HuffmanTable[] TablesOf(ScanHeader header, JpegTables tables)
    {
        if (!header.IsDc)
            return [tables.Ac(header.Components[0].AcTable)];
        return header.IsRefinement ? [] : Array.ConvertAll(header.Components, each => tables.Dc(each.DcTable));
    }

    [MethodImpl(Jit.Inline)]
    private static ulong Places(int first, int last) =>
        (ulong.MaxValue << first) & (ulong.MaxValue >> (63 - last));

    [MethodImpl(Jit.Hot)]
    private void WalkDc(ScanHeader header, HuffmanTable[] tables, ScanReader reader, CancellationToken token)
    {
        var componentOfBlock = new List<int>();
        for (int index = 0; index < header.Components.Length; index++)
        {
            var (across, down) = BlocksOf(header.Components[index], header);
            componentOfBlock.AddRange(Enumerable.Repeat(index, across * down));
        }

        var (columns, rows) = McusOf(header);
        for (int mcu = 0; mcu < columns * rows; mcu++)
        {
            token.ThrowIfCancellationRequested();
            reader.BeginMcu();
            foreach (int component in componentOfBlock)
            {
                if (header.IsRefinement)
                    reader.Skip(1);
                else
                    reader.DcDifference(tables[component].Lookup);
            }
        }
    }

    [MethodImpl(Jit.Hot)]
    private void WalkAc(ScanHeader header, HuffmanLookup table, ScanReader reader, CancellationToken token)
    {
        // The DC scan has a bit for each block at least, so the file's length vouches for this array.
        int component = header.Components[0].Index;
        Fail.Unless(_hasDc[component], "its scans are out of order");
        var (columns, rows) = McusOf(header);
        ulong[] nonzero = _nonzero[component] ??= new ulong[columns * rows];

        _endedBlocks = 0;
        for (int block = 0; block < nonzero.Length; block++)
        {
            token.ThrowIfCancellationRequested();
            if (reader.BeginMcu())
                _endedBlocks = 0;
            if (header.IsRefinement)
                Refine(header, table, reader, ref nonzero[block]);
            else
                Begin(header, table, reader, ref nonzero[block]);
            _endedBlocks = Math.Max(0, _endedBlocks - 1);
        }
    }

    [MethodImpl(Jit.Inline)]
    private void Begin(ScanHeader header, HuffmanLookup table, ScanReader reader, ref ulong nonzero)
    {
        for (int place = header.First; place <= header.Last; place++)
        {
            if (!TryReadRun(table, reader, out int zeros, out int size))
                return;
            place += zeros;
            Fail.Unless(place <= header.Last, ScanReader.BreaksOff);
            reader.Skip(size);
            if (size > 0)
                nonzero |= 1UL << place;
        }
    }

    /// <summary>
    /// Runs count only the coefficients that are still zero. Each other is passed with
    /// a bit of correction.
    /// </summary>
    [MethodImpl(Jit.Inline)]
    private void Refine(ScanHeader header, HuffmanLookup table, ScanReader reader, ref ulong nonzero)
    {
        ulong ahead = Places(header.First, header.Last);
        while (ahead != 0 && TryReadRun(table, reader, out int zeros, out int size))
        {
            ulong zerosAhead = ahead & ~nonzero;
            for (; zeros > 0; zeros--)
                zerosAhead &= zerosAhead - 1;
            ulong runEnd = zerosAhead & ~(zerosAhead - 1);
            Fail.Unless(size == 0 || runEnd != 0, ScanReader.BreaksOff);

            ulong passed = ahead & (runEnd | (runEnd - 1));
            int signBits = Math.Min(size, 1);
            reader.Skip(signBits + Bits.Count(passed & nonzero));
            ahead &= ~passed;
            if (size > 0)
                nonzero |= runEnd;
        }

        reader.Skip(Bits.Count(ahead & nonzero));
    }

    /// <returns>False where the block has ended.</returns>
    [MethodImpl(Jit.Inline)]
    private bool TryReadRun(HuffmanLookup table, ScanReader reader, out int zeros, out int size)
    {
        zeros = 0;
        size = 0;
        if (_endedBlocks > 0)
            return false;
        (zeros, size) = Nibbles.Split(reader.Symbol(table));
        if (size == 0 && zeros < LongestRun)
            _endedBlocks = (1 << zeros) + reader.Take(zeros);
        return _endedBlocks == 0;
    }

    private sealed record Scan(ScanHeader Header, HuffmanTable[] Tables, int RestartInterval, ScanReader Reader)
    {
        public void Write(Stream target)
        {
            int tableClass = Header.IsDc ? HuffmanTable.DcClass : HuffmanTable.AcClass;
            for (int slot = 0; slot < Tables.Length; slot++)
                Tables[slot].ToSegment(tableClass, slot).Write(target);

            // ImageSharp counts towards the next restart across scans, unless the interval is stated again.
            JpegSegment.RestartEvery(RestartInterval).Write(target);
            var components = Header.Components.Select(
                (each, slot) => new ScanComponent(each.Index, slot, slot));
            (Header with { Components = [.. components] }).ToSegment().Write(target);

            for (int index = 0; index < Reader.Finished.Count; index++)
            {
                if (index > 0)
                    JpegMarker.Write(target, JpegMarker.RestartAfter(index - 1));
                ScanData.Interval interval = Reader.Finished[index];
                ScanWriter.WriteStuffed(target, Reader.Bytes, interval.Start, interval.End);
            }
        }
    }
}
