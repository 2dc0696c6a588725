using System.Runtime.CompilerServices;
using TvDenoise.Solver;
using static TvDenoise.Imaging.Matrix;

namespace TvDenoise.Imaging;

/// <summary>A Gaussian blur of the noisy picture. Its pilot plays no part.</summary>
internal sealed unsafe class GaussianFilter : TileFilter
{
    /// <summary>In pixels. Three of these fit the margin.</summary>
    public const double Widest = 4;

    private const int Reach = 12;

    private readonly float[] _taps;

    /// <param name="width">Its standard deviation.</param>
    public GaussianFilter(double width) => _taps = Taps(width);

    public override int Margin => Reach;

    /// <summary>What it leaves of each cosine wave along one side of a square.</summary>
    public static double[] Response(double width, int side)
    {
        float[] taps = Taps(width);
        double Of(int frequency) =>
            taps.Select((tap, place) => tap * Math.Cos(Math.PI * frequency * (place - (taps.Length / 2)) / side)).Sum();
        return [.. Enumerable.Range(0, side).Select(Of)];
    }

    [MethodImpl(Jit.Hot)]
    public override void Apply(FilterTile tile, VarianceGrid variances)
    {
        int radius = _taps.Length / 2;
        fixed (float* noisy = tile.Noisy, sums = tile.Sums, down = tile.Scratch(tile.Columns))
        {
            for (int y = Reach; y < tile.Rows - Reach; y++)
            {
                new Span<float>(down, tile.Columns).Clear();
                for (int tap = 0; tap < _taps.Length; tap++)
                    AddScaled(down, noisy + ((y + tap - radius) * tile.Pitch), _taps[tap], tile.Columns);
                float* core = sums + (y * tile.Pitch) + Reach;
                for (int tap = 0; tap < _taps.Length; tap++)
                    AddScaled(core, down + Reach + tap - radius, _taps[tap], tile.Columns - (2 * Reach));
            }
        }

        tile.Weights.AsSpan().Fill(1);
    }

    private static float[] Taps(double width)
    {
        int radius = Math.Min(Reach, (int)Math.Ceiling(width * Reach / Widest));
        return Array.ConvertAll(Gaussian.Taps(width, radius), tap => (float)tap);
    }
}
