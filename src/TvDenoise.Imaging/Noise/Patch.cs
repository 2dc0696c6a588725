using System.Runtime.CompilerServices;

namespace TvDenoise.Imaging;

/// <summary>A copy of a small rectangle of a page.</summary>
internal sealed class Patch
{
    private readonly ushort[][] _colors;
    private readonly int _white;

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

    /// <summary>The share of its samples that are black or white.</summary>
    public double ClippedShare
    {
        [MethodImpl(Jit.Hot)]
        get
        {
            int clipped = 0;
            foreach (ushort[] levels in _colors)
            {
                foreach (int level in levels)
                    clipped += (level == 0) | (level == _white) ? 1 : 0;
            }

            return (double)clipped / (Count * _colors.Length);
        }
    }

    /// <summary>The distance between two levels of an axis, where white is 255.</summary>
    public double Step(ColorAxis axis) => axis.Step(_white);

    public void CopyLevels(ColorAxis axis, Span<int> levels) => axis.Apply(_colors, _white, 0, levels);

    /// <summary>The place of a square within the patch, and its mean brightness.</summary>
    [MethodImpl(Jit.Hot)]
    public Site SiteOf(int left, int top, int side)
    {
        int right = Math.Min(left + side, Width);
        int bottom = Math.Min(top + side, Height);
        long sum = 0;
        foreach (ushort[] levels in _colors)
        {
            for (int y = top; y < bottom; y++)
            {
                for (int x = left; x < right; x++)
                    sum += levels[(y * Width) + x];
            }
        }

        double mean = (double)sum / (_colors.Length * (right - left) * (bottom - top));
        return new Site(
            (Left + ((left + right) / 2.0)) / Source.Page.Width,
            (Top + ((top + bottom) / 2.0)) / Source.Page.Height,
            mean * Page.White / _white);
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
    private ushort[] Cut(ushort[] levels)
    {
        var cut = new ushort[Count];
        for (int y = 0; y < Height; y++)
            Array.Copy(levels, ((Top + y) * Source.Page.Width) + Left, cut, y * Width, Width);
        return cut;
    }
}
