namespace TvDenoise.Codecs.Netpbm;

/// <summary>Reads the numbers, comments and raw rows of a Netpbm file in turn.</summary>
internal sealed class NetpbmText(FileBytes file)
{
    private const int End = -1;
    private const int WindowLength = 4096;

    private byte[] _window = [];
    private long _windowStart;

    public long Position { get; private set; }

    public static bool IsSpace(int letter) => letter is ' ' or (>= '\t' and <= '\r');

    public static bool IsDigit(int letter) => letter is >= '0' and <= '9';

    public byte[] Take(long count)
    {
        byte[] bytes = file.Read(Position, count);
        Position += count;
        return bytes;
    }

    /// <summary>No further than the end. A damaged header may claim more than a long holds.</summary>
    public void Skip(double count) => Position = (long)Math.Min(file.Length, Position + count);

    /// <summary>
    /// Reads a number and the one space that ends it, after which raw samples may
    /// start.
    /// </summary>
    public int Number(List<byte>? comments = null)
    {
        SkipToDigit(comments);
        long value = 0;
        while (IsDigit(Peek()))
            value = Math.Min((10 * value) + TakeDigit(), int.MaxValue);

        // Many writers leave out the space after the last number.
        if (Peek() != End)
        {
            Fail.Unless(IsSeparator(Peek()), "a number runs into something else");
            SkipSeparator(comments);
        }

        return (int)value;
    }

    /// <summary>The digits of a bitmap need no spaces between them.</summary>
    public int Sample(bool isBit)
    {
        if (!isBit)
            return Number();
        SkipToDigit(null);
        return TakeDigit();
    }

    public bool HasAnotherPicture()
    {
        while (IsSpace(Peek()))
            Position++;
        return Peek() == 'P';
    }

    private static bool IsSeparator(int letter) => IsSpace(letter) || letter == '#';

    private int TakeDigit()
    {
        int digit = Peek() - '0';
        Position++;
        return digit;
    }

    private void SkipToDigit(List<byte>? comments)
    {
        while (IsSeparator(Peek()))
            SkipSeparator(comments);
        Fail.Unless(Peek() != End, Fail.EndsEarly);
        Fail.Unless(IsDigit(Peek()), "there is something else where a number should be");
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
        if (Position >= _windowStart + _window.Length)
        {
            _windowStart = Position;
            _window = file.Read(Position, Math.Min(WindowLength, file.Length - Position));
        }

        return _window[Position - _windowStart];
    }
}
