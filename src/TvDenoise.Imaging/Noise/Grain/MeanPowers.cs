using System.Runtime.CompilerServices;
using static TvDenoise.Imaging.NoiseSpectrum;

namespace TvDenoise.Imaging;

/// <summary>The power of each cosine coefficient over some blocks, each of which counts alike.</summary>
internal sealed class MeanPowers
{
    private const int MostBlocks = 128;

    private readonly double[] _powers = new double[Side * Side];

    [MethodImpl(Jit.Hot)]
    public MeanPowers(IReadOnlyList<BlockSpectrum> blocks, ColorAxis axis)
    {
        Span<float> coefficients = stackalloc float[Side * Side];
        Count = Math.Min(blocks.Count, MostBlocks);
        for (int taken = 0; taken < Count; taken++)
        {
            BlockSpectrum block = blocks[taken * blocks.Count / Count];
            block.CopyValues(axis, coefficients);
            BlockSpectrum.Transform.Forward(coefficients);
            for (int index = 0; index < _powers.Length; index++)
                _powers[index] += coefficients[index] * coefficients[index] / block.Variance;
        }
    }

    /// <summary>How many blocks were taken.</summary>
    public int Count { get; }

    /// <summary>By frequency, and 0 beyond those of a block.</summary>
    public double this[int across, int down] =>
        across is >= 0 and < Side && down is >= 0 and < Side ? _powers[(down * Side) + across] : 0;
}
