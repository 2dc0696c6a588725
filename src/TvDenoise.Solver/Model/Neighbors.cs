namespace TvDenoise.Solver;

/// <summary>A pixel next to another, and the capacity of the edge between them.</summary>
internal readonly record struct Neighbor(int Pixel, long Capacity);

/// <summary>Lists a pixel's neighbours, for the methods that visit pixels one at a time.</summary>
internal sealed class Neighbors(CutProblem problem)
{
    private readonly Plane _plane = problem.Observed;
    private readonly Direction[] _directions = problem.Directions;
    private readonly Neighbor[] _found = new Neighbor[2 * problem.Directions.Length];
    private readonly long[]? _uniformCapacities = problem.HasUniformEdges
        ? [.. problem.Directions.Select((_, direction) => problem.Capacity(direction, 0))]
        : null;

    /// <summary>Valid until the next call.</summary>
    public ReadOnlySpan<Neighbor> Of(int pixel)
    {
        int row = Math.DivRem(pixel, _plane.Width, out int x);
        int z = Math.DivRem(row, _plane.Height, out int y);
        int count = 0;
        for (int index = 0; index < _directions.Length; index++)
        {
            Direction step = _directions[index];
            for (int sign = -1; sign <= 1; sign += 2)
            {
                if (!IsInside(x + (sign * step.X), y + (sign * step.Y), z + (sign * step.Z)))
                    continue;
                int other = pixel + (sign * step.Offset(_plane));
                long capacity = _uniformCapacities?[index]
                    ?? problem.Capacity(index, Math.Min(pixel, other));
                _found[count++] = new Neighbor(other, capacity);
            }
        }

        return _found.AsSpan(0, count);
    }

    private bool IsInside(int x, int y, int z) =>
        (uint)x < _plane.Width && (uint)y < _plane.Height && (uint)z < _plane.Depth;
}
