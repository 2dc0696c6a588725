using System.Buffers.Binary;
using System.Runtime.CompilerServices;

namespace TvDenoise.Codecs.Jpeg;

/// <summary>The coded bits of one scan, without stuffing and restart markers.</summary>
internal sealed class ScanData
{
    /// <summary>Lets a block be passed over before its end is checked.</summary>
    private const int Slack = 2 * ScanWriter.LongestBlock;

    private const int NoMarker = -1;

    private readonly byte[] _file;

    /// <param name="start">Where the scan's header ends.</param>
    public ScanData(byte[] file, int start)
    {
        _file = file;
        FileEnd = FindEnd(file, start);
        Bytes = new byte[FileEnd - start + Slack];
        for (int at = start; Intervals.Count == 0 || Intervals[^1].Marker != NoMarker;)
            Intervals.Add(Unstuff(ref at));
    }

    public byte[] Bytes { get; }

    /// <summary>The stretches between restart markers.</summary>
    public List<Interval> Intervals { get; } = [];

    /// <summary>Where the next segment starts, or the file ends.</summary>
    public int FileEnd { get; }

    /// <summary>At least the next 57 bits, the first of them highest.</summary>
    [MethodImpl(Jit.Inline)]
    public static ulong WindowAt(byte[] bytes, long bit) =>
        BinaryPrimitives.ReadUInt64BigEndian(bytes.AsSpan((int)(bit >> 3))) << (int)(bit & 7);

    /// <summary>Where a place in <see cref="Bytes"/> lies in the file.</summary>
    public int FileOffset(Interval interval, int place)
    {
        if (place == interval.End)
            return interval.FileEnd;
        int at = interval.FileStart;
        for (int left = place - interval.Start; left > 0; left--)
            at = AfterPrefixes(_file, at) + 1;
        return at;
    }

    private static int FindEnd(byte[] file, int at)
    {
        while ((at = NextPrefix(file, at)) < file.Length)
        {
            int code = AfterPrefixes(file, at);
            if (code == file.Length || (file[code] != 0 && !JpegMarker.IsRestart(file[code])))
                break;
            at = code;
        }

        return at;
    }

    private static int NextPrefix(byte[] file, int at)
    {
        int found = file.AsSpan(at).IndexOf(JpegMarker.Prefix);
        return found < 0 ? file.Length : at + found;
    }

    private static int AfterPrefixes(byte[] file, int at)
    {
        while (at < file.Length && file[at] == JpegMarker.Prefix)
            at++;
        return at;
    }

    /// <summary>Copies one interval, and moves past its restart marker.</summary>
    private Interval Unstuff(ref int at)
    {
        int fileStart = at;
        int start = Intervals.Count == 0 ? 0 : Intervals[^1].End;
        for (int end = start; ; Bytes[end++] = JpegMarker.Prefix)
        {
            int prefix = NextPrefix(_file, at);
            Buffer.BlockCopy(_file, at, Bytes, end, prefix - at);
            end += prefix - at;
            if (prefix == FileEnd)
                return new Interval(start, end, fileStart, prefix, NoMarker);

            at = AfterPrefixes(_file, prefix);
            int code = _file[at++];
            if (code != 0)
                return new Interval(start, end, fileStart, prefix, code);
        }
    }

    /// <param name="Marker">The restart marker that follows it.</param>
    internal readonly record struct Interval(int Start, int End, int FileStart, int FileEnd, int Marker);
}
