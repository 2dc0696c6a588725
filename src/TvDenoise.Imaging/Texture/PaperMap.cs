using System.Runtime.CompilerServices;

namespace TvDenoise.Imaging;

/// <summary>Finds plain ground beside strong edges in a minimiser, as paper is beside print.</summary>
/// <remarks>A block with such an edge passes every frequency, so its noise would ring on the ground.</remarks>
internal sealed class PaperMap
{
    // Each cell is judged by a square of probes around it, three cells wide.
    private const int ProbesAcross = 6;
    private const int ProbeSpacing = 4;
    private const int Probes = ProbesAcross * ProbesAcross;

    /// <summary>An edge is strong from this many sigmas.</summary>
    private const float EdgeSigmas = 8;

    /// <summary>Pixels within this many sigmas of the median probe are ground.</summary>
    private const float GroundSigmas = 0.4f;

    // Between these shares of the probes being ground, a cell goes from picture to paper.
    private const float LeastGround = 0.4f;
    private const float AmpleGround = 0.6f;

    private readonly CellGrid _grid;
    private readonly Cell[] _cells;

    /// <param name="power">Of the noise, at a variance of 1.</param>
    public PaperMap(CellGrid grid, FloatPlane minimiser, VarianceGrid variances, double power, Workers workers)
    {
        _grid = grid;
        _cells = grid.Fill(CellAt, cost: Probes, workers);

        Cell CellAt(int x, int y)
        {
            Span<float> probes = stackalloc float[Probes];
            float range = Probe(minimiser, x, y, probes);
            float sigma = (float)Math.Sqrt(power * variances.At(x, y));
            return sigma > 0 && range > EdgeSigmas * sigma ? Judge(probes.ToArray(), GroundSigmas * sigma) : default;
        }
    }

    /// <summary>From 0 for a pixel of the picture to 1 for one of paper.</summary>
    [MethodImpl(Jit.Inline)]
    public float At(int x, int y, float level)
    {
        Cell cell = _cells[_grid.At(x, y)];
        if (cell.Plainness == 0)
            return 0;
        return cell.Plainness * ZeroToOne(2 - (Math.Abs(level - cell.Ground) / cell.Tolerance));
    }

    /// <returns>The range of the probes.</returns>
    [MethodImpl(Jit.Hot)]
    private static float Probe(FloatPlane plane, int centerX, int centerY, Span<float> probes)
    {
        const int Reach = (ProbesAcross - 1) * ProbeSpacing / 2;
        float lowest = float.MaxValue;
        float highest = float.MinValue;
        for (int down = 0; down < ProbesAcross; down++)
        {
            Span<float> row = plane.Row(Math.Clamp(centerY - Reach + (down * ProbeSpacing), 0, plane.Height - 1));
            for (int across = 0; across < ProbesAcross; across++)
            {
                float level = row[Math.Clamp(centerX - Reach + (across * ProbeSpacing), 0, row.Length - 1)];
                probes[(down * ProbesAcross) + across] = level;
                lowest = Math.Min(lowest, level);
                highest = Math.Max(highest, level);
            }
        }

        return highest - lowest;
    }

    [MethodImpl(Jit.Hot)]
    private static Cell Judge(float[] probes, float tolerance)
    {
        Array.Sort(probes);
        float ground = probes[Probes / 2];
        float share = 0;
        foreach (float level in probes)
            share += Math.Abs(level - ground) <= tolerance ? 1f / Probes : 0;
        return new Cell(ZeroToOne((share - LeastGround) / (AmpleGround - LeastGround)), ground, tolerance);
    }

    private static float ZeroToOne(float value) => Math.Min(Math.Max(value, 0), 1);

    private readonly record struct Cell(float Plainness, float Ground, float Tolerance);
}
