using System.Runtime.CompilerServices;
using TvDenoise.Solver.Vectors;
using static TvDenoise.Solver.Vectors.Simd;

namespace TvDenoise.Solver.Exact;

/// <param name="FullShare">The share of the tile's edges that are full.</param>
/// <param name="FullShareOneWay">That of the edges along its rows, or of the others, whichever is less.</param>
internal readonly record struct TileCount(int Leaks, double FullShare, double FullShareOneWay);

/// <summary>Counts, tile by tile, the edges that would leak if the heights were labels.</summary>
/// <remarks>It looks at the edges from the black squares of a chessboard.</remarks>
internal sealed unsafe class LeakCounts(FlowGrid grid, Tiling tiling)
{
    /// <summary>A drop this small is rounding, which no sweep will remove.</summary>
    private const int Ripple = 4;

    /// <summary>With 16 bits a level has so few units that a wide region's whole slope is that small.</summary>
    private const int RippleOfFineLevels = 1;

    private const int MostFractionBitsOfFineLevels = 14;

    /// <summary>A leak is steep if its drop is over a level / 2^this.</summary>
    private const int SteepBits = 10;

    /// <summary>With more full edges the regions are small, and the cut soon settles a slight slope.</summary>
    private const double MostFullShareOfWide = 0.005;

    // A tally has a byte for each count: leaks, steep leaks, and edges with room along the row and otherwise.
    private const int SteepShift = 8;
    private const int AlongShift = 16;
    private const int OtherShift = 24;

    private const int RunsAlongRow = 2;
    private const double EdgesInRun = Tiling.Pixels / 4;

    /// <summary>For each strip, a tally for each column of half a row.</summary>
    private readonly int[] _tallies = new int[tiling.Count * Tiling.Columns];

    /// <summary>Reads a tile's count, and clears it for the next round.</summary>
    [MethodImpl(Jit.Inline)]
    public TileCount Take(int tile)
    {
        Span<int> tallies = _tallies.AsSpan(tile * Tiling.Columns, Tiling.Columns);
        (int leaks, int steep, int along, int other) = (0, 0, 0, 0);
        foreach (int tally in tallies)
        {
            leaks += (byte)tally;
            steep += (byte)(tally >> SteepShift);
            along += (byte)(tally >> AlongShift);
            other += (byte)(tally >> OtherShift);
        }

        tallies.Clear();
        double fullShare = FullShare(along + other, grid.RunCount);
        double oneWay = Math.Min(FullShare(along, RunsAlongRow), FullShare(other, grid.RunCount - RunsAlongRow));
        return new TileCount(fullShare < MostFullShareOfWide ? leaks : steep, fullShare, oneWay);
    }

    /// <param name="labels">Null unless the stage has one bit. Then cut edges do not count.</param>
    [MethodImpl(Kernel.Hot)]
    public void Add<T>(int row, ReadOnlySpan<ColumnRange> ranges, int shift, int* labels)
        where T : unmanaged, IVector<T>
    {
        T level = Splat<T>(-1 << shift);
        T ripple = Splat<T>(shift <= MostFractionBitsOfFineLevels ? RippleOfFineLevels : Ripple);
        T slight = Splat<T>(labels is null ? (1 << shift) >> SteepBits : 0);
        T oneSteep = Splat<T>(1 << SteepShift);
        fixed (int* tallies = &_tallies[tiling.StripOf(row) * tiling.Across * Tiling.Columns])
        {
            for (int index = row & 1; index < grid.RunCount; index += 2)
            {
                if (!grid.Has(row, index))
                    continue;
                EdgeRun run = grid.Run(row, index);
                int* heights = grid.Heights + run.Node;
                T oneOpen = Splat<T>(1 << (index < RunsAlongRow ? AlongShift : OtherShift));
                foreach (ColumnRange range in ranges)
                {
                    for (nint x = range.First; x < range.End; x += Count<T>())
                    {
                        T near = Load<T>(heights + x);
                        T far = Load<T>(heights + run.Offset + x);
                        T flow = Load<T>(run.Flows + x);
                        T capacity = Load<T>(run.Capacities + x);
                        T movable = Abs(Clamp(flow + near - far, -capacity, capacity) - flow);
                        T leaks = (movable > ripple).AndNot((near & level).IsEqualTo(far & level));
                        if (labels is not null)
                            leaks &= AreEqual<T>(labels + run.Node + x, run.Offset);
                        T steep = leaks & (movable > slight) & oneSteep;
                        T open = (Abs(flow) < capacity) & oneOpen;
                        Store(tallies + x, Load<T>(tallies + x) + open + steep - leaks);
                    }
                }
            }
        }
    }

    [MethodImpl(Jit.Inline)]
    private static double FullShare(int open, int runs) => 1 - (open / (runs * EdgesInRun));

    [MethodImpl(Jit.Inline)]
    private static T AreEqual<T>(int* labels, nint offset)
        where T : unmanaged, IVector<T> => Load<T>(labels).IsEqualTo(Load<T>(labels + offset));
}
