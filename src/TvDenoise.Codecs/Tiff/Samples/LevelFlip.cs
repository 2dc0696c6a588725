using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using TvDenoise.Imaging;

namespace TvDenoise.Codecs.Tiff;

/// <summary>The bits in which a stored integer differs from its level, either way.</summary>
/// <remarks>Two's complement differs in the highest, and white-is-zero in all.</remarks>
internal readonly record struct LevelFlip(int Mask)
{
    private const ulong EachOfFourLevels = 0x0001_0001_0001_0001;

    public static LevelFlip For(SampleType type, bool inverts) =>
        new(-type.Origin ^ (inverts ? type.MaxLevel : 0));

    [MethodImpl(Jit.Hot)]
    public void Apply(Span<ushort> levels)
    {
        if (Mask == 0)
            return;
        ulong fourMasks = (uint)Mask * EachOfFourLevels;
        Span<ulong> fours = MemoryMarshal.Cast<ushort, ulong>(levels);
        for (int index = 0; index < fours.Length; index++)
            fours[index] ^= fourMasks;
        for (int index = 4 * fours.Length; index < levels.Length; index++)
            levels[index] ^= (ushort)Mask;
    }
}
