using System.Runtime.CompilerServices;

namespace TvDenoise.Codecs.Jpeg;

/// <summary>Reads the bits of a scan, and fails where they run out.</summary>
internal sealed class ScanReader(ScanData data, int restartInterval)
{
    public const string BreaksOff = "its picture data breaks off";

    private readonly byte[] _bytes = data.Bytes;
    private readonly List<ScanData.Interval> _finished = [];
    private long _end = 8L * data.Intervals[0].End;
    private int _mcusInInterval;

    public byte[] Bytes => _bytes;

    /// <summary>In bits.</summary>
    public long Position { get; private set; }

    public long BitsLeft => (8L * data.Intervals[^1].End) - Position;

    /// <summary>The most bytes that stood unused before a restart marker.</summary>
    public int MostLeftOver { get; private set; }

    /// <summary>The intervals that have been read, without what was left over in them.</summary>
    public IReadOnlyList<ScanData.Interval> Finished => _finished;

    private ScanData.Interval Current => data.Intervals[_finished.Count];

    private int BytePosition => (int)((Position + 7) / 8);

    /// <returns>Whether a restart marker came before this MCU.</returns>
    [MethodImpl(Jit.Inline)]
    public bool BeginMcu()
    {
        bool restarts = restartInterval > 0 && _mcusInInterval == restartInterval;
        if (restarts)
            Restart();
        _mcusInInterval++;
        return restarts;
    }

    [MethodImpl(Jit.Inline)]
    public int Symbol(HuffmanLookup table)
    {
        HuffmanCode code = table.Find(ScanData.WindowAt(_bytes, Position));
        Skip(code.Length);
        return code.Symbol;
    }

    /// <param name="count">From 0 to 16.</param>
    [MethodImpl(Jit.Inline)]
    public int Take(int count)
    {
        int next16 = (int)(ScanData.WindowAt(_bytes, Position) >> 48);
        Skip(count);
        return next16 >> (16 - count);
    }

    /// <summary>How far a block's DC coefficient is from that of the block before.</summary>
    [MethodImpl(Jit.Inline)]
    public int DcDifference(HuffmanLookup table)
    {
        int size = Symbol(table);
        Fail.Unless(size < 16, BreaksOff);
        int bits = Take(size);
        bool isNegative = 2 * bits < 1 << size;
        return isNegative ? bits + 1 - (1 << size) : bits;
    }

    [MethodImpl(Jit.Inline)]
    public void Skip(long count)
    {
        Position += count;
        Fail.Unless(Position <= _end, BreaksOff);
    }

    /// <returns>Where in the file the last MCU ended.</returns>
    public int Finish()
    {
        int fileEnd = data.FileOffset(Current, BytePosition);
        _finished.Add(Current with { End = BytePosition });
        return fileEnd;
    }

    private void Restart()
    {
        Fail.Unless(Current.Marker == JpegMarker.RestartAfter(_finished.Count), BreaksOff);
        MostLeftOver = Math.Max(MostLeftOver, Current.End - BytePosition);
        _finished.Add(Current with { End = BytePosition });
        Position = 8L * Current.Start;
        _end = 8L * Current.End;
        _mcusInInterval = 0;
    }
}
