namespace TvDenoise.Solver;

/// <summary>A pixel next to another, and the capacity of the edge between them.</summary>
internal readonly record struct Neighbor(int Pixel, long Capacity);

/// <summary>Lists a pixel's neighbours, for the methods that visit pixels one at a time.</summary>
internal sealed class Neighbors(CutProblem problem)
{
    private readonly Plane _plane = problem.Problem.Observed;
    private readonly Direction[] _directions = problem.Problem.Stencil.Directions;
    private readonly Neighbor[] _found = new Neighbor[2 * problem.Problem.Stencil.Directions.Length];
    private readonly long[]? _uniform = problem.Problem.EdgeWeights is null
        ? [.. problem.Problem.Stencil.Directions.Select((_, direction) => problem.Capacity(direction, 0))]
        : null;

    /// <summary>Valid until the next call.</summary>
    public ReadOnlySpan<Neighbor> Of(int pixel)
    {
        int row = Math.DivRem(pixel, _plane.Width, out int x), z = Math.DivRem(row, _plane.Height, out int y), count = 0;
        for (int index = 0; index < _directions.Length; index++)
        {
            Direction step = _directions[index];
            for (int sign = -1; sign <= 1; sign += 2)
            {
                if ((uint)(x + (sign * step.X)) >= _plane.Width || (uint)(y + (sign * step.Y)) >= _plane.Height || (uint)(z + (sign * step.Z)) >= _plane.Depth)
                    continue;
                int other = pixel + (sign * step.Offset(_plane));
                _found[count++] = new Neighbor(other, _uniform?[index] ?? problem.Capacity(index, Math.Min(pixel, other)));
            }
        }

        return _found.AsSpan(0, count);
    }
}
