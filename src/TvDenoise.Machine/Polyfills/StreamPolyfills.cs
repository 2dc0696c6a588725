#if !NET
namespace TvDenoise.Polyfills;

internal static class StreamPolyfills
{
    public static void Write(this Stream stream, ReadOnlySpan<byte> bytes) =>
        stream.Write(bytes.ToArray(), 0, bytes.Length);

    public static void ReadExactly(this Stream stream, byte[] buffer, int offset, int count)
    {
        for (int end = offset + count; offset < end;)
        {
            int read = stream.Read(buffer, offset, end - offset);
            if (read == 0)
                throw new EndOfStreamException();
            offset += read;
        }
    }
}
#endif
