using System.Buffers.Binary;
using System.Runtime.CompilerServices;

namespace TvDenoise.Codecs.Jpeg;

/// <summary>Gathers the bits of one restart interval of a scan.</summary>
internal sealed class ScanWriter
{
    /// <summary>What still fits a word beside the bits of an unfinished byte.</summary>
    public const int MostBitsAtOnce = 56;

    /// <summary>
    /// No block takes more bytes: 64 codes of 16 bits with values of 15, and a word to
    /// spare.
    /// </summary>
    public const int LongestBlock = 256;

    private byte[] _bytes = new byte[1 << 14];
    private int _length;
    private ulong _pending;
    private int _pendingBits;

    /// <summary>The bits that a value takes after its code.</summary>
    [MethodImpl(Jit.Inline)]
    public static int SizeOf(int value)
    {
        int sign = value >> 31;
        int magnitude = (value ^ sign) - sign;
        return Bits.Highest((2 * magnitude) + 1);
    }

    /// <summary>Follows each FF with a zero, so that it is not taken for a marker.</summary>
    public static void WriteStuffed(Stream target, byte[] bytes, int start, int end)
    {
        while (bytes.AsSpan(start, end - start).IndexOf(JpegMarker.Prefix) is >= 0 and int found)
        {
            target.Write(bytes, start, found + 1);
            target.WriteByte(0);
            start += found + 1;
        }

        target.Write(bytes, start, end - start);
    }

    /// <summary>Makes room for a block.</summary>
    [MethodImpl(Jit.Inline)]
    public void BeginBlock()
    {
        if (_bytes.Length - _length < 2 * LongestBlock)
            Array.Resize(ref _bytes, 2 * _bytes.Length);
    }

    /// <param name="count">From 1 to <see cref="MostBitsAtOnce"/>.</param>
    [MethodImpl(Jit.Inline)]
    public void Put(ulong bits, int count)
    {
        // A whole word is stored each time, which costs less than asking whether a byte is full.
        ulong pending = (_pending << count) | bits;
        int pendingBits = _pendingBits + count;
        BinaryPrimitives.WriteUInt64BigEndian(_bytes.AsSpan(_length), pending << (64 - pendingBits));
        _length += pendingBits >> 3;
        _pendingBits = pendingBits & 7;
        _pending = pending;
    }

    /// <summary>
    /// A code, then a value in <paramref name="size"/> bits, negative ones as one's
    /// complement.
    /// </summary>
    [MethodImpl(Jit.Inline)]
    public void Put(HuffmanCode code, int value = 0, int size = 0)
    {
        int valueBits = (value + (value >> 31)) & ((1 << size) - 1);
        Put(((uint)code.Bits << size) | (uint)valueBits, code.Length + size);
    }

    /// <summary>Fills the last byte with ones, writes all, and starts afresh.</summary>
    public void Flush(Stream target)
    {
        int fill = 8 - _pendingBits;
        if (_pendingBits > 0)
            Put((1UL << fill) - 1, fill);
        WriteStuffed(target, _bytes, 0, _length);
        _length = 0;
    }
}
