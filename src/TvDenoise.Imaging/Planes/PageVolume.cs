using TvDenoise.Solver;

namespace TvDenoise.Imaging;

/// <summary>What is solved at once: the slices of a volume, or a single page.</summary>
/// <remarks>It turns them into planes and back.</remarks>
internal sealed class PageVolume(IReadOnlyList<QuantizedPage> pages, ColorMode mode)
{
    private const int SplitGrain = 1 << 16;

    /// <summary>Merging reads each plane three times, so its pieces must stay in the cache.</summary>
    private const int MergeGrain = 1 << 14;

    private readonly Page _first = pages[0].Page;

    public IReadOnlyList<QuantizedPage> Pages => pages;

    public ColorAxis[] Axes { get; } = ColorAxis.For(pages[0].Page, mode);

    public int PixelCount => checked(_first.PixelCount * pages.Count);

    /// <summary>The pages' hidden pixels end to end, if there are any.</summary>
    public bool[]? Hidden => field ??= Join(page => page.Hidden);

    /// <summary>The pages' masks end to end, if they have them.</summary>
    public float[]? Mask => field ??= Join(page => page.Mask);

    private int White => _first.Type.MaxLevel;

    public Plane Split(ColorAxis axis, int[] buffer, Workers workers)
    {
        for (int slice = 0; slice < pages.Count; slice++)
        {
            ushort[][] colors = pages[slice].Colors;
            int origin = slice * _first.PixelCount;
            workers.ForRanges(_first.PixelCount, SplitGrain, (start, end) =>
                axis.Apply(colors, White, start, buffer.AsSpan(origin + start, end - start)));
        }

        int levels = (axis.Span * White) + 1;
        return new Plane(_first.Width, _first.Height, pages.Count, levels, axis.Step(White), buffer);
    }

    public Page[] Merge(Plane[] planes, Workers workers) =>
        [.. pages.Select((page, slice) => page.Rebuild(MergeSlice(planes, slice, workers), workers))];

    private ushort[][] MergeSlice(Plane[] planes, int slice, Workers workers)
    {
        int pixels = _first.PixelCount;
        ushort[][] colors = Array.ConvertAll(planes, _ => Arrays.Uninitialized<ushort>(pixels));
        ColorMerge[] merges = [.. colors.Select((_, color) => new ColorMerge(Axes, color, White))];
        int origin = slice * pixels;
        workers.ForRanges(pixels, MergeGrain, (start, end) =>
        {
            for (int color = 0; color < colors.Length; color++)
                merges[color].Apply(planes, origin + start, colors[color].AsSpan(start, end - start));
        });
        return colors;
    }

    private T[]? Join<T>(Func<QuantizedPage, T[]?> partOf)
    {
        if (pages.Count == 1 || pages.All(page => partOf(page) is null))
            return partOf(pages[0]);
        var joined = new T[PixelCount];
        for (int slice = 0; slice < pages.Count; slice++)
            partOf(pages[slice])?.CopyTo(joined, slice * _first.PixelCount);
        return joined;
    }
}
