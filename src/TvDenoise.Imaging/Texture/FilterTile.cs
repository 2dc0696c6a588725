using System.Runtime.CompilerServices;

namespace TvDenoise.Imaging;

/// <summary>
/// A piece of a plane that fits a processor's cache, with a margin that mirrors at the plane's
/// edges.
/// </summary>
internal sealed class FilterTile
{
    // Multiples of every block's side, so that the blocks of all tiles lie on one grid.
    public const int CoreWidth = 256;
    public const int CoreHeight = 192;

    /// <summary>
    /// Rows that start a power of two apart would compete for the same places in the cache.
    /// </summary>
    private const int Padding = 8;

    /// <summary>A core is rounded up to this, which no filter's stride exceeds.</summary>
    private const int LongestStride = 16;

    private readonly int _margin;
    private float[] _scratch = [];

    /// <param name="margin">A multiple of 4, so that the rows come in the eights that matrices take.</param>
    public FilterTile(int margin)
    {
        _margin = margin;
        Pitch = Extent(CoreWidth) + Padding;
        int rows = Extent(CoreHeight);
        Noisy = new float[Pitch * rows];
        Pilot = new float[Pitch * rows];
        Sums = new float[Pitch * rows];
        Weights = new float[Pitch * rows];
    }

    /// <summary>Where its margin starts in the plane.</summary>
    public int Left { get; private set; }

    public int Top { get; private set; }

    public int Columns { get; private set; }

    public int Rows { get; private set; }

    public int Pitch { get; }

    public float[] Noisy { get; }

    public float[] Pilot { get; }

    /// <summary>The weighted sum of the filtered blocks over each pixel.</summary>
    public float[] Sums { get; }

    public float[] Weights { get; }

    /// <summary>Working memory for the filter.</summary>
    public float[] Scratch(int length) => _scratch.Length >= length ? _scratch : _scratch = new float[length];

    public void Load(FloatPlane noisy, FloatPlane pilot, int tileColumn, int tileRow)
    {
        int coreLeft = tileColumn * CoreWidth;
        int coreTop = tileRow * CoreHeight;
        Left = coreLeft - _margin;
        Top = coreTop - _margin;
        Columns = Extent(Math.Min(CoreWidth, noisy.Width - coreLeft));
        Rows = Extent(Math.Min(CoreHeight, noisy.Height - coreTop));
        for (int y = 0; y < Rows; y++)
        {
            noisy.CopyMirrored(Left, Top + y, Noisy.AsSpan(y * Pitch, Columns));
            pilot.CopyMirrored(Left, Top + y, Pilot.AsSpan(y * Pitch, Columns));
        }

        Array.Clear(Sums, 0, Sums.Length);
        Array.Clear(Weights, 0, Weights.Length);
    }

    [MethodImpl(Jit.Hot)]
    public void StoreCore(FloatPlane result, float pilotShare)
    {
        int width = Math.Min(CoreWidth, result.Width - Left - _margin);
        int height = Math.Min(CoreHeight, result.Height - Top - _margin);
        for (int y = _margin; y < _margin + height; y++)
        {
            Span<float> row = result.Row(Top + y).Slice(Left + _margin, width);
            int at = (y * Pitch) + _margin;
            for (int x = 0; x < row.Length; x++, at++)
                row[x] = (pilotShare * Pilot[at]) + ((1 - pilotShare) * Sums[at] / Weights[at]);
        }
    }

    private int Extent(int core) => ((core + LongestStride - 1) / LongestStride * LongestStride) + (2 * _margin);
}
