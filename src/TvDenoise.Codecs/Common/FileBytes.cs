using TvDenoise.Imaging;

namespace TvDenoise.Codecs;

/// <summary>A file to decode. Every read is checked against its length first, so a damaged size allocates nothing.</summary>
internal sealed class FileBytes(Stream stream)
{
    public long Length { get; } = stream.Length;

    public byte[] All() => Read(0, Length);

    /// <summary>The first bytes, or all that there are.</summary>
    public byte[] Head(int count) => Read(0, Math.Min(count, Length));

    public void Require(long offset, long count) => Fail.Unless(offset >= 0 && count >= 0 && count <= Length - offset, Fail.EndsEarly);

    public byte[] Read(long offset, long count)
    {
        Require(offset, count);
        if (count > int.MaxValue - 64)
            throw new TvException(TvErrorId.ImageTooLarge, $"It needs {count} bytes read in one piece, and the most is 2 GB.");
        byte[] bytes = Arrays.Uninitialized<byte>((int)count);
        lock (stream)
        {
            stream.Position = offset;
            stream.ReadExactly(bytes, 0, bytes.Length);
        }

        return bytes;
    }
}
