using System.Runtime.CompilerServices;

namespace TvDenoise.Imaging;

/// <summary>A copy of a small rectangle of a page.</summary>
internal sealed class Patch
{
    private readonly ushort[][] _colors;
    private readonly int _white;
    private (double, double)? _clippedShares;

    public Patch(QuantizedPage source, int left, int top, int width, int height)
    {
        Source = source;
        Left = left;
        Top = top;
        Width = width;
        Height = height;
        _white = source.Page.Type.MaxLevel;
        _colors = Array.ConvertAll(source.Colors, Cut);
    }

    public QuantizedPage Source { get; }

    public int Left { get; }

    public int Top { get; }

    public int Width { get; }

    public int Height { get; }

    public int Count => Width * Height;

    public IReadOnlyList<ushort[]> Colors => _colors;

    /// <summary>The shares of its samples that are black, and that are white.</summary>
    public (double Black, double White) ClippedShares => _clippedShares ??= (ShareAt(0), ShareAt(_white));

    /// <summary>The distance between two levels of an axis, where white is 255.</summary>
    public double Step(ColorAxis axis) => axis.Step(_white);

    public void CopyLevels(ColorAxis axis, Span<int> levels) => axis.Apply(_colors, _white, 0, levels);

    /// <summary>The place of a square within the patch, and its mean colours.</summary>
    [MethodImpl(Jit.Hot)]
    public Site SiteOf(int left, int top, int side)
    {
        int right = Math.Min(left + side, Width);
        int bottom = Math.Min(top + side, Height);
        Span<double> means = stackalloc double[_colors.Length];
        for (int color = 0; color < means.Length; color++)
        {
            int sum = 0;
            for (int y = top; y < bottom; y++)
            {
                foreach (int level in _colors[color].AsSpan((y * Width) + left, right - left))
                    sum += level;
            }

            means[color] = sum * Page.White / _white / ((right - left) * (bottom - top));
        }

        return Site.Of(
            (Left + ((left + right) / 2.0)) / Source.Page.Width,
            (Top + ((top + bottom) / 2.0)) / Source.Page.Height,
            means);
    }

    /// <summary>
    /// A copy in which what may be an impulse is replaced, so that only the grain is left.
    /// </summary>
    public Patch Without(ImpulseNoise? impulses)
    {
        if (impulses is null)
            return this;
        var repaired = new Patch(Source, Left, Top, Width, Height);
        for (int color = 0; color < _colors.Length; color++)
        {
            for (int y = 0; y < Height; y++)
            {
                Span<ushort> row = repaired._colors[color].AsSpan(y * Width, Width);
                impulses.Repair(Source, color, Left, Top + y, row);
            }
        }

        return repaired;
    }

    [MethodImpl(Jit.Hot)]
    private double ShareAt(int level)
    {
        int count = 0;
        foreach (ushort[] levels in _colors)
        {
            // Most patches have none, which the search finds out far sooner than the count.
            int first = levels.AsSpan().IndexOf((ushort)level);
            for (int pixel = first < 0 ? Count : first; pixel < Count; pixel++)
                count += levels[pixel] == level ? 1 : 0;
        }

        return (double)count / (Count * _colors.Length);
    }

    [MethodImpl(Jit.Hot)]
    private ushort[] Cut(ushort[] levels)
    {
        var cut = new ushort[Count];
        for (int y = 0; y < Height; y++)
            Array.Copy(levels, ((Top + y) * Source.Page.Width) + Left, cut, y * Width, Width);
        return cut;
    }
}
