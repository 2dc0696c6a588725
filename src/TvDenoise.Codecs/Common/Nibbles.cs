using System.Runtime.CompilerServices;

namespace TvDenoise.Codecs;

/// <summary>Two numbers below 16 in one byte.</summary>
internal static class Nibbles
{
    [MethodImpl(Jit.Inline)]
    public static (int High, int Low) Split(int pair) => (pair >> 4, pair & 15);

    [MethodImpl(Jit.Inline)]
    public static byte Join(int high, int low) => (byte)((high << 4) | low);
}
