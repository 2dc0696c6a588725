using System.Buffers.Binary;
using System.Runtime.CompilerServices;
using static TvDenoise.Codecs.Tiff.FaxCodes;

namespace TvDenoise.Codecs.Tiff;

/// <summary>Decodes one strip of Group 3, Group 4 or modified Huffman.</summary>
/// <remarks>The names a0, a1, b1 and b2 are those of ITU-T T.4.</remarks>
internal sealed class FaxDecoder
{
    private const string BreaksOff = "its fax data is invalid or breaks off";

    private const int LongestMode = 7;

    /// <summary>Beyond one line in this many, Group 3 is damaged and not merely disturbed.</summary>
    private const int LinesPerFault = 10;

    /// <summary>In the codings that do not mark the end of a line.</summary>
    private const int MostUnmarkedFaults = 2;

    private static readonly FaxCode[][] RunTables =
        [.. Runs.Select(codes => ByPrefix(codes, LongestWord))];

    private static readonly FaxCode[] ModeTable = ByPrefix(Modes, LongestMode);

    private readonly FaxCoding _coding;
    private readonly int _width;
    private readonly byte[] _data;
    private readonly long _bitCount;
    private FaxLine _line;
    private FaxLine _above;
    private long _position;

    public FaxDecoder(FaxCoding coding, byte[] packed)
    {
        _coding = coding;
        _width = coding.Width;
        _bitCount = 8L * packed.Length;

        // Zeros after the data are no code, so no line reads far into them.
        _data = [.. packed, .. new byte[sizeof(long)]];
        int mostChanges = (int)Math.Min(_width, _bitCount) + 2;
        _line = new FaxLine(_width, mostChanges);
        _above = new FaxLine(_width, mostChanges);
        _above.End();
    }

    /// <param name="samples">Clear rows of bits, in which 1 will be black.</param>
    public void Decode(byte[] samples, Action<string> warn)
    {
        int rowLength = (int)new SampleRows(1).Length(_width, 1);
        int rows = samples.Length / rowLength;
        int mostFaults = _coding.MarksLines ? 1 + (rows / LinesPerFault) : MostUnmarkedFaults;
        int faults = 0;
        for (int row = 0; row < rows; row++)
        {
            if (row > 0 && row == rows - 1 && IsSpent())
            {
                warn("The fax has one line fewer than its height says. That line was left blank.");
                break;
            }

            _line.Clear();
            int reached = StartLine() ? DecodeAgainstAbove() : DecodeRuns();
            if (reached < _width)
                EndShortLine(reached);
            if (reached != _width)
                faults++;
            Fail.Unless(faults <= mostFaults && _position <= _bitCount, BreaksOff);

            _line.End();
            _line.WriteTo(samples.AsSpan(row * rowLength, rowLength));
            (_line, _above) = (_above, _line);
        }

        if (faults > 0)
            warn("Some lines of the fax are short or garbled. They were read as far as they go.");
    }

    [MethodImpl(Jit.Inline)]
    private int Peek(int bits)
    {
        uint window = BinaryPrimitives.ReadUInt32BigEndian(_data.AsSpan((int)(_position >> 3)));
        return (int)((window << (int)(_position & 7)) >> (32 - bits));
    }

    /// <summary>Whether at most an end mark is left, which some writers count as a line.</summary>
    private bool IsSpent()
    {
        long one = NextOne(_position);
        if (_coding.MarksLines)
            one = NextOne(one + (_coding.MarksDimension ? 2 : 1));
        return one >= _bitCount;
    }

    private long NextOne(long bit)
    {
        while (bit < _bitCount && (_data[bit >> 3] & (0x80 >> (int)(bit & 7))) == 0)
            bit++;
        return bit;
    }

    /// <returns>Whether the line is coded against the one above.</returns>
    private bool StartLine()
    {
        // In a PDF, Group 3 may mark some lines and not others. No other code starts with so many zeros.
        bool mayBeMarked = _coding is { IsGroup4: false, AlignsLines: false };
        if (_coding.MarksLines || (mayBeMarked && Peek(EndOfLine.Length) <= EndOfLine.Word))
        {
            Fail.Unless(TryFindEndOfLine(), BreaksOff);
            _position += EndOfLine.Length;
        }
        else if (_coding.AlignsLines)
        {
            _position = (_position + 7) & ~7;
        }

        if (!_coding.MarksDimension)
            return _coding.IsGroup4;
        bool isAgainstAbove = Peek(1) == 0;
        _position++;
        return isAgainstAbove;
    }

    [MethodImpl(Jit.Hot)]
    private bool TryFindEndOfLine()
    {
        while (_position < _bitCount && Peek(EndOfLine.Length) != EndOfLine.Word)
            _position++;
        return _position < _bitCount;
    }

    /// <summary>The rest of the line is white, if the data goes on or has a proper end.</summary>
    private void EndShortLine(int reached)
    {
        // Only Group 3 marks the end of each line, and so finds its way back after a bad code.
        bool isMarked = _coding.MarksLines
            ? TryFindEndOfLine()
            : Peek(EndOfLine.Length) == EndOfLine.Word;
        Fail.Unless(isMarked, BreaksOff);
        if (_line.Color == 1)
            _line.Add(reached);
    }

    /// <returns>How far the line's codes reach.</returns>
    [MethodImpl(Jit.Hot)]
    private int DecodeRuns()
    {
        int a0 = 0;
        while (a0 < _width && TryAddRun(ref a0))
        {
        }

        return a0;
    }

    /// <inheritdoc cref="DecodeRuns"/>
    [MethodImpl(Jit.Hot)]
    private int DecodeAgainstAbove()
    {
        int a0 = -1;
        int passed = 0;
        while (a0 < _width)
        {
            FaxCode mode = ModeTable[Peek(LongestMode)];
            _position += mode.Length;
            if (mode.Length == 0)
                break;

            if (mode.Meaning == HorizontalMode)
            {
                a0 = Math.Max(a0, 0);
                if (!TryAddRun(ref a0) || !TryAddRun(ref a0))
                    break;
                continue;
            }

            int b1Index = _above.FindChangeFrom(_line.Color, a0, ref passed);
            if (mode.Meaning == PassMode)
            {
                a0 = _above[b1Index + 1];
                continue;
            }

            int a1 = _above[b1Index] + mode.Meaning;
            if (a1 < Math.Max(a0, 0))
                break;
            _line.Add(Math.Min(a1, _width));
            a0 = a1;
        }

        return Math.Max(a0, 0);
    }

    /// <summary>Reads a run of the line's present colour.</summary>
    [MethodImpl(Jit.Inline)]
    private bool TryAddRun(ref int a0)
    {
        FaxCode[] table = RunTables[_line.Color];
        long end = a0;
        FaxCode code;
        do
        {
            code = table[Peek(LongestWord)];
            if (code.Length == 0)
                return false;
            _position += code.Length;
            end += code.Meaning;
        }
        while (code.Meaning >= MakeUpStep);

        _line.Add((int)Math.Min(end, _width));
        a0 = (int)Math.Min(end, _width + 1L);
        return true;
    }
}
