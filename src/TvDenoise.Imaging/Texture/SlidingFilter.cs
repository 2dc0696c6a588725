using System.Runtime.CompilerServices;
using static TvDenoise.Imaging.Matrix;

namespace TvDenoise.Imaging;

/// <summary>Filters in cosine blocks that slide over the picture, under noise of any spectrum.</summary>
/// <remarks>The blocks of one column share the transform of their rows, so it goes a column at a time.</remarks>
internal sealed unsafe class SlidingFilter : WienerFilter
{
    private readonly int _side;
    private readonly int _strideAcross;
    private readonly int _strideDown;
    private readonly float[] _spectrum;

    public SlidingFilter(int side, int strideAcross, int strideDown, NoiseSpectrum spectrum)
        : base(side, taper: 1)
    {
        _side = side;
        _strideAcross = strideAcross;
        _strideDown = strideDown;
        _spectrum = new float[side * side];

        // The first coefficient is the mean, which passes whole.
        for (int index = 1; index < _spectrum.Length; index++)
            _spectrum[index] = Finite(spectrum.At(index, side));
    }

    public override int Margin => _side - Math.Min(_strideAcross, _strideDown);

    public override void Apply(FilterTile tile, VarianceGrid variances)
    {
        int length = tile.Rows * _side;
        fixed (float* noisy = tile.Noisy, pilot = tile.Pilot, across = Transform.Transposed)
        fixed (float* scratch = tile.Scratch(Column.Parts * length))
        {
            var column = new Column(scratch, length);
            for (int x = 0; x + _side <= tile.Columns; x += _strideAcross)
            {
                Multiply(noisy + x, tile.Pitch, tile.Rows, across, _side, column.Noisy);
                Multiply(pilot + x, tile.Pitch, tile.Rows, across, _side, column.Pilot);
                new Span<float>(column.Sums, length).Clear();
                new Span<float>(column.Weights, tile.Rows).Clear();
                for (int y = 0; y + _side <= tile.Rows; y += _strideDown)
                    FilterBlock(column, y, variances.MeanIn(tile.Left + x, tile.Top + y, _side));
                AddColumn(column, tile, x);
            }
        }
    }

    [MethodImpl(Jit.Hot)]
    [SkipLocalsInit]
    private void FilterBlock(Column column, int y, float variance)
    {
        int area = _side * _side;
        float* noisy = stackalloc float[area];
        float* pilot = stackalloc float[area];
        float* filtered = stackalloc float[area];
        fixed (float* down = Transform.Basis, inverseDown = InverseDown, window = Window)
        {
            Multiply(down, _side, _side, column.Noisy + (y * _side), _side, noisy);
            Multiply(down, _side, _side, column.Pilot + (y * _side), _side, pilot);
            float weight = Shrink(noisy, pilot, _spectrum, variance);
            Multiply(inverseDown, _side, _side, noisy, _side, filtered);
            AddScaled(column.Sums + (y * _side), filtered, weight, area);
            AddScaled(column.Weights + y, window, weight, _side);
        }
    }

    [MethodImpl(Jit.Hot)]
    private void AddColumn(Column column, FilterTile tile, int x)
    {
        fixed (float* inverseAcross = InverseAcross, window = Window, sums = tile.Sums, weights = tile.Weights)
        {
            // The noisy rows have served, and make room for the filtered ones.
            float* filtered = column.Noisy;
            Multiply(column.Sums, _side, tile.Rows, inverseAcross, _side, filtered);
            for (int y = 0; y < tile.Rows; y++)
            {
                AddScaled(sums + (y * tile.Pitch) + x, filtered + (y * _side), 1, _side);
                AddScaled(weights + (y * tile.Pitch) + x, window, column.Weights[y], _side);
            }
        }
    }

    /// <summary>A column of blocks, with its rows transformed.</summary>
    private readonly struct Column(float* memory, int length)
    {
        public const int Parts = 4;

        public float* Noisy { get; } = memory;

        public float* Pilot { get; } = memory + length;

        public float* Sums { get; } = memory + (2 * length);

        /// <summary>One for each row.</summary>
        public float* Weights { get; } = memory + (3 * length);
    }
}
