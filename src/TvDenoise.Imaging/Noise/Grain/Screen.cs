using System.Runtime.CompilerServices;
using static TvDenoise.Imaging.NoiseSpectrum;

namespace TvDenoise.Imaging;

/// <summary>
/// Finds a printer's screen or a weave. Screens of several inks can look random in any one block,
/// but their peaks stand at the same frequencies in all.
/// </summary>
internal static class Screen
{
    /// <summary>With fewer blocks, chance makes peaks of its own.</summary>
    private const int FewestBlocks = 32;

    private const int MostBlocks = 128;

    /// <summary>A peak has this many times the power of the coefficients around it.</summary>
    private const double LeastPeak = 2.5;

    /// <summary>The distance to those coefficients, since a wave spreads over the nearest ones.</summary>
    private const int Around = 3;

    public static bool ShowsIn(IReadOnlyList<BlockSpectrum> blocks, ColorAxis axis)
    {
        if (blocks.Count < FewestBlocks)
            return false;
        double[] powers = MeanPowers(blocks, axis);
        return Enumerable.Range(0, powers.Length)
            .Where(index => BandOf[index] is >= Finest and <= Coarse)
            .Any(index => powers[index] > LeastPeak * Surrounding(powers, index));
    }

    [MethodImpl(Jit.Hot)]
    private static double[] MeanPowers(IReadOnlyList<BlockSpectrum> blocks, ColorAxis axis)
    {
        var powers = new double[Side * Side];
        Span<float> coefficients = stackalloc float[Side * Side];
        int count = Math.Min(blocks.Count, MostBlocks);
        for (int taken = 0; taken < count; taken++)
        {
            BlockSpectrum block = blocks[taken * blocks.Count / count];
            block.CopyValues(axis, coefficients);
            BlockSpectrum.Transform.Forward(coefficients);
            for (int index = 0; index < powers.Length; index++)
                powers[index] += coefficients[index] * coefficients[index] / block.Variance;
        }

        return powers;
    }

    /// <summary>
    /// The highest of the powers to its left, right, top and bottom, so that a slope is no peak.
    /// </summary>
    private static double Surrounding(double[] powers, int index)
    {
        int across = index % Side;
        int down = index / Side;
        double At(int x, int y) => x is >= 0 and < Side && y is >= 0 and < Side ? powers[(y * Side) + x] : 0;
        return Math.Max(
            Math.Max(At(across - Around, down), At(across + Around, down)),
            Math.Max(At(across, down - Around), At(across, down + Around)));
    }
}
