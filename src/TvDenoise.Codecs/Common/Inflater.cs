namespace TvDenoise.Codecs;

/// <summary>Reads a zlib stream, and gives its faults as the file's.</summary>
internal sealed class Inflater(MemoryStream packed) : IDisposable
{
    private const int PieceLength = 1 << 12;

    /// <summary>
    /// Some writers add a little after the last row. It is not worth inflating a vast
    /// amount.
    /// </summary>
    private const int MostExcess = 1 << 24;

    private readonly Stream _stream = Zlib.Inflater(packed);

    public void Fill(byte[] buffer, int count)
    {
        for (int filled = 0; filled < count;)
        {
            int read = Read(buffer, filled, count - filled);
            Fail.Unless(read > 0, Fail.EndsEarly);
            filled += read;
        }
    }

    /// <summary>Reads on to the end, where the checksum is verified.</summary>
    public void Finish() =>
        Fail.Unless(TryCopyTo(Stream.Null, MostExcess), "it holds far more picture data than its size needs");

    /// <returns>False if there is more than <paramref name="most"/>.</returns>
    public bool TryCopyTo(Stream target, long most)
    {
        var piece = new byte[PieceLength];
        while (Read(piece, 0, piece.Length) is > 0 and int read)
        {
            most -= read;
            if (most < 0)
                return false;
            target.Write(piece, 0, read);
        }

        return true;
    }

    public void Dispose() => _stream.Dispose();

    private int Read(byte[] buffer, int start, int count)
    {
        try
        {
            return _stream.Read(buffer, start, count);
        }
        catch (Exception error) when (error is InvalidDataException or IOException)
        {
            // The source is in memory, so even an IOException is about the data.
            throw Fail.Corrupt(Fail.BadCompression, error);
        }
    }
}
