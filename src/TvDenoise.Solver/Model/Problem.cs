using System.Runtime.CompilerServices;

namespace TvDenoise.Solver;

/// <summary>The energy: the sum of f(u_s, v_s), plus Beta times the sum of w_st |u_s - u_t|.</summary>
internal sealed record Problem(Plane Observed, Fidelity Fidelity, double Beta, Stencil Stencil)
{
    /// <summary>How many values the result may take, evenly over the observation's range.</summary>
    public int Levels { get; init; } = Observed.Levels;

    /// <summary>A factor from 0 to 1 on each pixel's data term.</summary>
    public float[]? DataWeights { get; init; }

    /// <summary>In place of the stencil's: [direction][the pixel that the edge starts from].</summary>
    public float[][]? EdgeWeights { get; init; }

    /// <summary>The distance between two levels of the result, where white is 255.</summary>
    public double Step => Observed.Step * ((Observed.Levels - 1.0) / (Levels - 1));

    [MethodImpl(Jit.Inline)]
    public double Weight(int direction, int pixel) =>
        EdgeWeights?[direction][pixel] ?? Stencil.Directions[direction].Weight;

    /// <summary>A plane for the result, around the given buffer or a new one.</summary>
    public Plane NewResult(int[]? samples = null)
    {
        samples ??= new int[Observed.Count];
        return new(Observed.Width, Observed.Height, Observed.Depth, Levels, Step, samples);
    }

    /// <summary>Visits each pair of neighbours once, as (pixel, later pixel, direction).</summary>
    public void ForEachEdge(Action<int, int, int> visit, CancellationToken token)
    {
        for (int row = 0; row < Observed.Rows; row++)
        {
            token.ThrowIfCancellationRequested();
            for (int index = 0; index < Stencil.Directions.Length; index++)
            {
                Direction direction = Stencil.Directions[index];
                if (!direction.Leaves(Observed, row))
                    continue;
                var (first, end) = direction.Columns(Observed);
                int start = row * Observed.Width;
                int offset = direction.Offset(Observed);
                for (int pixel = start + first; pixel < start + end; pixel++)
                    visit(pixel, pixel + offset, index);
            }
        }
    }
}
