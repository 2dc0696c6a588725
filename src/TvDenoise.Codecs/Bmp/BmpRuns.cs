namespace TvDenoise.Codecs.Bmp;

/// <summary>
/// Undoes the run-length coding of 4- and 8-bit indices. Pixels that it skips keep
/// index 0.
/// </summary>
/// <param name="indices">Null only to check that the runs reach their end.</param>
internal sealed class BmpRuns(byte[] data, BmpHeader header, ushort[]? indices)
{
    // What may follow a count of zero. Any larger number is the count of a literal stretch.
    private const int EndOfRow = 0;
    private const int EndOfPicture = 1;
    private const int Jump = 2;

    private readonly bool _hasNibbles = header.Compression == BmpCompression.RunLength4;
    private int _position;
    private long _x;
    private int _row;

    public void Unroll(CancellationToken token)
    {
        while (_row < header.Height)
        {
            token.ThrowIfCancellationRequested();
            int count = Next();
            int value = Next();
            if (count > 0)
                Repeat(value, count);
            else
                Escape(value);
        }
    }

    private void Escape(int code)
    {
        switch (code)
        {
            case EndOfRow:
                _x = 0;
                _row++;
                break;
            case EndOfPicture:
                _row = header.Height;
                break;
            case Jump:
                _x += Next();
                _row += Next();
                break;
            default:
                CopyLiteral(code);
                break;
        }
    }

    private void CopyLiteral(int count)
    {
        int perByte = _hasNibbles ? 2 : 1;
        for (int left = count; left > 0; left -= perByte)
            Repeat(Next(), Math.Min(perByte, left));

        // A literal stretch is padded to an even length.
        _position += _position % 2;
    }

    /// <summary>Of a byte with two indices, the two take turns.</summary>
    private void Repeat(int value, int count)
    {
        if (indices is null)
            return;
        var (even, odd) = _hasNibbles ? Nibbles.Split(value) : (value, value);
        long start = (long)header.RowOf(_row) * header.Width;
        for (int index = 0; index < count && _x < header.Width; index++)
            indices[start + _x++] = (ushort)(index % 2 == 0 ? even : odd);
    }

    private int Next()
    {
        Fail.Unless(_position < data.Length, Fail.EndsEarly);
        return data[_position++];
    }
}
