#if !NET
namespace TvDenoise.Polyfills;

internal static class StreamPolyfills
{
    public static void Write(this Stream stream, ReadOnlySpan<byte> bytes) => stream.Write(bytes.ToArray(), 0, bytes.Length);

    public static void ReadExactly(this Stream stream, byte[] buffer, int offset, int count)
    {
        for (int read; count > 0; offset += read, count -= read)
        {
            if ((read = stream.Read(buffer, offset, count)) == 0)
                throw new EndOfStreamException();
        }
    }
}
#endif
