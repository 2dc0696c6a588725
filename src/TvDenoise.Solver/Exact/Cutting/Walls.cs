using System.Runtime.CompilerServices;

namespace TvDenoise.Solver.Exact;

/// <summary>Rows that part the grid into bands, so that each can be searched by its own thread.</summary>
/// <remarks>A wall is as thick as an edge is long. Raised, its labels are in no region.</remarks>
internal sealed unsafe class Walls
{
    /// <summary>A band is at least this many times as high as a wall.</summary>
    private const int LeastBandInWalls = 4;

    private const int LeastBandRows = 32;

    private readonly SolverState _state;
    private readonly GridLayout _layout;

    /// <summary>In the even columns, the first node of each band. Its wall comes first.</summary>
    private readonly int[] _starts;

    /// <summary>The most nodes, in the even columns, between an edge's ends.</summary>
    private readonly int _span;

    public Walls(SolverState state, int mostBands)
    {
        _state = state;
        _layout = state.Layout;
        int leastRows = Math.Max(LeastBandRows, LeastBandInWalls * _layout.Reach);
        Bands = Math.Clamp(_layout.Rows / leastRows, 1, mostBands);
        _starts = new int[Bands];
        for (int band = 1; band < Bands; band++)
            _starts[band] = _layout.RowStart(_layout.Seam(band, Bands));
        _span = (_layout.ReachInStrides + 1) * _layout.Stride;
    }

    public int Bands { get; }

    /// <summary>Raises the walls, or lowers them again.</summary>
    [MethodImpl(Kernel.Hot)]
    public void Toggle()
    {
        for (int band = 1; band < Bands; band++)
        {
            int first = _layout.Seam(band, Bands);
            for (int row = first; row < first + _layout.Reach; row++)
            {
                Invert(_state.Labels + _layout.RowStart(row, parity: 0), _layout.PixelsIn(0));
                Invert(_state.Labels + _layout.RowStart(row, parity: 1), _layout.PixelsIn(1));
            }
        }
    }

    [MethodImpl(Jit.Inline)]
    public int BandOf(int node)
    {
        int even = InEvenColumns(node);
        int band = Bands - 1;
        while (even < _starts[band])
            band--;
        return band;
    }

    /// <summary>True for every node of a band that is in a wall or has an edge into one.</summary>
    [MethodImpl(Jit.Inline)]
    public bool IsNear(int node, int band)
    {
        int even = InEvenColumns(node);
        bool nearTop = band > 0 && even < _starts[band] + (2 * _span);
        return nearTop || (band + 1 < Bands && even >= _starts[band + 1] - _span);
    }

    [MethodImpl(Jit.Inline)]
    private static void Invert(int* labels, int count)
    {
        for (int x = 0; x < count; x++)
            labels[x] = ~labels[x];
    }

    [MethodImpl(Jit.Inline)]
    private int InEvenColumns(int node) => node < _layout.Half ? node : node - _layout.Half;
}
