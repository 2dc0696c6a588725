using System.Numerics;
using System.Runtime.CompilerServices;
using static TvDenoise.Imaging.BlockMatcher;
using static TvDenoise.Imaging.Matrix;

namespace TvDenoise.Imaging;

/// <summary>
/// Filters white noise in groups of blocks that look alike in the pilot, transformed across the group too,
/// as in the second step of Dabov, Foi, Katkovnik and Egiazarian (2007).
/// </summary>
internal sealed unsafe class GroupFilter : WienerFilter
{
    private const int Area = Side * Side;
    private const int Stride = Side / 2;

    /// <summary>A power of two, for the Hadamard transform.</summary>
    private const int GroupSize = 16;

    private readonly float[] _spectrum = new float[GroupSize * Area];
    private readonly float[] _squareWindow = new float[Area];

    /// <param name="power">Of the noise in any coefficient, at a variance of 1.</param>
    public GroupFilter(double power)
        : base(Side, taper: 0.5)
    {
        // The Hadamard transform is not scaled. The first coefficient is the mean, which passes whole.
        _spectrum.AsSpan(1).Fill(Finite(GroupSize * power));
        for (int index = 0; index < Area; index++)
            _squareWindow[index] = Window[index % Side] * Window[index / Side];
    }

    public override int Margin => Reach + Side;

    public override void Apply(FilterTile tile, VarianceGrid variances)
    {
        for (int y = Margin - Stride; y < tile.Rows - Margin; y += Stride)
        {
            for (int x = Margin - Stride; x < tile.Columns - Margin; x += Stride)
            {
                float variance = variances.At(tile.Left + x + (Side / 2), tile.Top + y + (Side / 2));
                FilterGroup(tile, (y * tile.Pitch) + x, variance);
            }
        }
    }

    /// <summary>
    /// Across the blocks of a group. It is its own inverse, but for a factor of the group's size.
    /// </summary>
    [MethodImpl(Jit.Hot)]
    private static void Hadamard(float* group)
    {
        for (int half = Area; half < GroupSize * Area; half *= 2)
        {
            for (float* start = group; start < group + (GroupSize * Area); start += 2 * half)
            {
                for (float* at = start; at < start + half; at += Vector<float>.Count)
                {
                    Vector<float> first = Load(at);
                    Vector<float> second = Load(at + half);
                    Store(at, first + second);
                    Store(at + half, first - second);
                }
            }
        }
    }

    [MethodImpl(Jit.Hot)]
    [SkipLocalsInit]
    private void FilterGroup(FilterTile tile, int corner, float variance)
    {
        Span<int> offsets = stackalloc int[GroupSize];
        float* noisy = stackalloc float[GroupSize * Area];
        float* pilot = stackalloc float[GroupSize * Area];
        fixed (float* noisyBlock = &tile.Noisy[corner], pilotBlock = &tile.Pilot[corner])
        {
            Match(pilotBlock, tile.Pitch, offsets);
            Gather(noisyBlock, tile.Pitch, offsets, noisy);
            Gather(pilotBlock, tile.Pitch, offsets, pilot);
        }

        float weight = Shrink(noisy, pilot, _spectrum, variance);
        Hadamard(noisy);
        for (int member = 0; member < GroupSize; member++)
            AddBlock(noisy + (member * Area), weight, tile, corner + offsets[member]);
    }

    [MethodImpl(Jit.Hot)]
    [SkipLocalsInit]
    private void Gather(float* block, int pitch, Span<int> offsets, float* group)
    {
        float* rows = stackalloc float[Area];
        fixed (float* down = Transform.Basis, across = Transform.Transposed)
        {
            for (int member = 0; member < GroupSize; member++)
            {
                Multiply(block + offsets[member], pitch, Side, across, Side, rows);
                Multiply(down, Side, Side, rows, Side, group + (member * Area));
            }
        }

        Hadamard(group);
    }

    [MethodImpl(Jit.Hot)]
    [SkipLocalsInit]
    private void AddBlock(float* block, float weight, FilterTile tile, int corner)
    {
        float* rows = stackalloc float[Area];
        fixed (float* inverseDown = InverseDown, inverseAcross = InverseAcross, window = _squareWindow)
        fixed (float* sums = &tile.Sums[corner], weights = &tile.Weights[corner])
        {
            Multiply(inverseDown, Side, Side, block, Side, rows);
            Multiply(rows, Side, Side, inverseAcross, Side, block);
            for (int y = 0; y < Side; y++)
            {
                AddScaled(sums + (y * tile.Pitch), block + (y * Side), weight / GroupSize, Side);
                AddScaled(weights + (y * tile.Pitch), window + (y * Side), weight, Side);
            }
        }
    }
}
