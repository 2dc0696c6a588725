using System.Runtime.CompilerServices;

namespace TvDenoise.Imaging.Documents;

/// <summary>One number for each pixel of a page, in row-major order. They are undefined at first.</summary>
/// <remarks>Fresh memory costs as much as the work on it, so the arrays pass from page to page.</remarks>
internal sealed class Raster(int width, int height) : IDisposable
{
    /// <summary>Of each of the two neighbours, along each axis. It makes a blur of about 0.6 pixels.</summary>
    private const float SideWeight = 0.17f;

    private static readonly IdlePool<float[]> Idle = new(_ => { });

    public int Width => width;

    public int Height => height;

    public float[] Values { get; } =
        Idle.Take(array => array.Length == width * height) ?? Arrays.Uninitialized<float>(width * height);

    /// <summary>Beyond the border, the nearest pixel answers.</summary>
    public float this[int x, int y]
    {
        [MethodImpl(Jit.Inline)]
        get => Values[PixelAt(x, y)];
    }

    /// <inheritdoc cref="this[int, int]"/>
    [MethodImpl(Jit.Inline)]
    public int PixelAt(int x, int y) => (Math.Clamp(y, 0, height - 1) * width) + Math.Clamp(x, 0, width - 1);

    /// <inheritdoc cref="this[int, int]"/>
    [MethodImpl(Jit.Inline)]
    public Span<float> Row(int y) => Values.AsSpan(Math.Clamp(y, 0, height - 1) * width, width);

    [MethodImpl(Jit.Inline)]
    public int DistanceToBorder(int x, int y) => Math.Min(Math.Min(x, width - 1 - x), Math.Min(y, height - 1 - y));

    /// <summary>The greatest of the four values that lie so far from a pixel, along its row and its column.</summary>
    [MethodImpl(Jit.Hot)]
    public float MostAround(int x, int y, int distance) => Math.Max(
        Math.Max(this[x - distance, y], this[x + distance, y]),
        Math.Max(this[x, y - distance], this[x, y + distance]));

    /// <summary>The least of them.</summary>
    public float LeastAround(int x, int y, int distance) => Math.Min(
        Math.Min(this[x - distance, y], this[x + distance, y]),
        Math.Min(this[x, y - distance], this[x, y + distance]));

    public void ForRows(Workers workers, Action<int> body) => workers.ForRows(height, width, (first, end) =>
    {
        for (int y = first; y < end; y++)
            body(y);
    });

    /// <summary>Blurs it a little, in place.</summary>
    /// <param name="spare">Is overwritten.</param>
    public void Smooth(Raster spare, Workers workers)
    {
        ForRows(workers, y => SmoothAlong(Row(y), spare.Row(y)));
        ForRows(workers, y => Blend(spare.Row(y - 1), spare.Row(y), spare.Row(y + 1), Row(y)));
    }

    public void Dispose() => Idle.Return(Values);

    private static void SmoothAlong(ReadOnlySpan<float> row, Span<float> target)
    {
        target[0] = row[0];
        target[^1] = row[^1];
        if (row.Length > 2)
            Blend(row, row.Slice(1), row.Slice(2), target.Slice(1, row.Length - 2));
    }

    [MethodImpl(Jit.Hot)]
    private static void Blend(
        ReadOnlySpan<float> before, ReadOnlySpan<float> middle, ReadOnlySpan<float> after, Span<float> target)
    {
        for (int x = 0; x < target.Length; x++)
            target[x] = ((1 - (2 * SideWeight)) * middle[x]) + (SideWeight * (before[x] + after[x]));
    }
}
