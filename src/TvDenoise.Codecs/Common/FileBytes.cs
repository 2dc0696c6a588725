using TvDenoise.Imaging;

namespace TvDenoise.Codecs;

/// <summary>A file to decode, which several threads may read.</summary>
/// <remarks>Every read is checked first, so a damaged size allocates nothing.</remarks>
internal sealed class FileBytes(Stream stream)
{
    private const int LongestArray = int.MaxValue - 64;

    public long Length { get; } = stream.Length;

    public byte[] All() => Read(0, Length);

    /// <summary>The first bytes, or all that there are.</summary>
    public byte[] Head(int count) => Read(0, Math.Min(count, Length));

    public bool Holds(long offset, long count) =>
        offset >= 0 && count >= 0 && count <= Length - offset;

    public void Require(long offset, long count) =>
        Fail.Unless(Holds(offset, count), Fail.EndsEarly);

    public byte[] Read(long offset, long count)
    {
        Require(offset, count);
        if (count > LongestArray)
        {
            string cause = $"It needs {count} bytes read in one piece, and the most is 2 GB.";
            throw new TvException(TvErrorId.ImageTooLarge, cause);
        }

        byte[] bytes = Arrays.Uninitialized<byte>((int)count);
        lock (stream)
        {
            stream.Position = offset;
            stream.ReadExactly(bytes, 0, bytes.Length);
        }

        return bytes;
    }

    /// <summary>A failure to read is a <see cref="TvException"/>, so that it is not blamed on the target.</summary>
    public void CopyTo(Stream target, long offset, long count, CancellationToken token)
    {
        const int PieceLength = 1 << 16;
        for (long at = offset, end = offset + count; at < end; at += PieceLength)
        {
            token.ThrowIfCancellationRequested();
            byte[] piece = ReadFaults.Guard(() => Read(at, Math.Min(PieceLength, end - at)));
            target.Write(piece, 0, piece.Length);
        }
    }
}
