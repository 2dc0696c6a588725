using System.Runtime.CompilerServices;
using System.Text;

namespace TvDenoise.Codecs;

/// <summary>Whole numbers of any size and byte order, and signatures, in files.</summary>
internal static class Bytes
{
    [MethodImpl(Jit.Inline)]
    public static long Number(this byte[] bytes, long at, int size, bool bigEndian)
    {
        long value = 0;
        for (int index = 0; index < size; index++)
            value = (value << 8) | bytes[at + (bigEndian ? index : size - 1 - index)];
        return value;
    }

    public static int Big(this byte[] bytes, long at, int size) =>
        (int)bytes.Number(at, size, bigEndian: true);

    public static int Little(this byte[] bytes, long at, int size) =>
        (int)bytes.Number(at, size, bigEndian: false);

    public static byte[] Of(long value, int size, bool bigEndian)
    {
        var bytes = new byte[size];
        for (int index = 0; index < size; index++)
            bytes[bigEndian ? size - 1 - index : index] = (byte)(value >> (8 * index));
        return bytes;
    }

    public static byte[] Big(long value, int size) => Of(value, size, bigEndian: true);

    public static byte[] Little(long value, int size) => Of(value, size, bigEndian: false);

    public static bool Has(this byte[] bytes, ReadOnlySpan<byte> tag, int at = 0) =>
        at <= bytes.Length && bytes.AsSpan(at).StartsWith(tag);

    public static byte[] From(this byte[] bytes, int at) => bytes.AsSpan(at).ToArray();

    public static byte[] Slice(this byte[] bytes, int at, int count) =>
        bytes.AsSpan(at, count).ToArray();

    public static string Text(this byte[] bytes, int at, int count) =>
        Encoding.ASCII.GetString(bytes, at, count);

    public static byte[] Ascii(string text) => Encoding.ASCII.GetBytes(text);

    public static byte[] Deflated(this byte[] bytes)
    {
        using var packed = new MemoryStream();
        using (Stream deflater = Zlib.Deflater(packed))
            deflater.Write(bytes, 0, bytes.Length);
        return packed.ToArray();
    }
}
