namespace TvDenoise.Codecs;

/// <summary>Reads the numbers, comments and raw rows of a Netpbm file in turn.</summary>
internal sealed class NetpbmText(FileBytes file)
{
    private const int End = -1;

    private byte[] _window = [];
    private long _windowStart;

    public long Position { get; set; }

    public static bool IsSpace(int letter) => letter is ' ' or (>= '\t' and <= '\r');

    public byte[] Take(long count) => file.Read((Position += count) - count, count);

    /// <summary>Reads a number and the one space that ends it, after which raw samples may start.</summary>
    public int Number(List<byte>? comments = null, bool oneDigit = false)
    {
        while (IsSpace(Peek()) || Peek() == '#')
            SkipSeparator(comments);
        Fail.Unless(Peek() is >= '0' and <= '9', Peek() == End ? Fail.EndsEarly : "there is something else where a number should be");
        long value = 0;
        do
        {
            value = Math.Min((10 * value) + Peek() - '0', int.MaxValue);
            Position++;
        }
        while (!oneDigit && Peek() is >= '0' and <= '9');

        // Many writers leave out the space after the last number.
        Fail.Unless(oneDigit || Peek() is End or '#' || IsSpace(Peek()), "a number runs into something else");
        if (!oneDigit && Peek() != End)
            SkipSeparator(comments);
        return (int)value;
    }

    public bool HasAnotherPicture()
    {
        while (IsSpace(Peek()))
            Position++;
        return Peek() == 'P';
    }

    private void SkipSeparator(List<byte>? comments)
    {
        if (Peek() == '#')
        {
            for (; Peek() is not ('\n' or '\r' or End); Position++)
                comments?.Add((byte)Peek());
            comments?.Add((byte)'\n');
        }

        Position++;
    }

    private int Peek()
    {
        if (Position >= file.Length)
            return End;
        if (Position < _windowStart || Position >= _windowStart + _window.Length)
            (_windowStart, _window) = (Position, file.Read(Position, Math.Min(4096, file.Length - Position)));
        return _window[Position - _windowStart];
    }
}
