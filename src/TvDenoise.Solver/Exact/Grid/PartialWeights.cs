using System.Runtime.CompilerServices;

namespace TvDenoise.Solver.Exact;

/// <summary>The runs of pixels in each row whose data weight is under 1. A mask has few.</summary>
internal sealed class PartialWeights
{
    private readonly float[] _weights;
    private readonly int _width;
    private readonly (int First, int End)[][] _runs;

    public PartialWeights(float[] weights, GridLayout layout, Workers workers)
    {
        _weights = weights;
        _width = layout.Width;
        _runs = new (int, int)[layout.Rows][];
        layout.ForBands(workers, (first, end, _) => FindRuns(first, end));
    }

    [MethodImpl(Jit.Inline)]
    public (int First, int End)[] In(int row) => _runs[row];

    [MethodImpl(Kernel.Hot)]
    private void FindRuns(int firstRow, int endRow)
    {
        var runs = new List<(int, int)>();
        for (int row = firstRow; row < endRow; row++)
        {
            ReadOnlySpan<float> weights = _weights.AsSpan(row * _width, _width);
            runs.Clear();
            for (int x = 0; x < weights.Length; x++)
            {
                int first = x;
                while (x < weights.Length && weights[x] != 1)
                    x++;
                if (x > first)
                    runs.Add((first, x));
            }

            _runs[row] = [.. runs];
        }
    }
}
