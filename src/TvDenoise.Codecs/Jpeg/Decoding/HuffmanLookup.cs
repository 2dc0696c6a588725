using System.Runtime.CompilerServices;

namespace TvDenoise.Codecs.Jpeg;

/// <summary>Finds the code at the top of a window of bits.</summary>
internal sealed class HuffmanLookup
{
    /// <summary>
    /// Nearly all codes are this short, and a table for them stays in the fastest
    /// cache.
    /// </summary>
    public const int ShortBits = 11;

    private readonly HuffmanCode[] _short = new HuffmanCode[1 << ShortBits];
    private readonly HuffmanCode[] _long;

    public HuffmanLookup(HuffmanCode[] codes)
    {
        _long = Array.FindAll(codes, code => code.Length > ShortBits);
        foreach (HuffmanCode code in codes.Where(code => code.Length <= ShortBits))
        {
            int freeBits = ShortBits - code.Length;
            _short.AsSpan(code.Bits << freeBits, 1 << freeBits).Fill(code);
        }
    }

    /// <summary>
    /// By the first <see cref="ShortBits"/> of a window. The length is 0 where the code
    /// is longer.
    /// </summary>
    public HuffmanCode[] ShortCodes => _short;

    [MethodImpl(Jit.Inline)]
    public HuffmanCode Find(ulong window)
    {
        HuffmanCode code = _short[window >> (64 - ShortBits)];
        return code.Length > 0 ? code : FindLong(window);
    }

    [MethodImpl(Jit.Hot)]
    private HuffmanCode FindLong(ulong window)
    {
        foreach (HuffmanCode code in _long)
        {
            if (window >> (64 - code.Length) == code.Bits)
                return code;
        }

        throw Fail.Corrupt(ScanReader.BreaksOff);
    }
}
