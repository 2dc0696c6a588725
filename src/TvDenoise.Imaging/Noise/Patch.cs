using System.Runtime.CompilerServices;

namespace TvDenoise.Imaging;

/// <summary>A small rectangle of a page.</summary>
internal sealed class Patch
{
    private readonly ushort[][] _colors;
    private readonly int _start;
    private readonly int _pitch;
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
        _colors = source.Colors;
        _pitch = source.Page.Width;
        _start = (top * _pitch) + left;
    }

    /// <summary>The same place, with samples of its own.</summary>
    private Patch(Patch place, ushort[][] colors)
        : this(place.Source, place.Left, place.Top, place.Width, place.Height)
    {
        _colors = colors;
        _pitch = Width;
        _start = 0;
    }

    public QuantizedPage Source { get; }

    public int Left { get; }

    public int Top { get; }

    public int Width { get; }

    public int Height { get; }

    public int Count => Width * Height;

    public int ColorCount => _colors.Length;

    /// <summary>The shares of its samples that are black, and that are white.</summary>
    public (double Black, double White) ClippedShares => _clippedShares ??= FindClippedShares();

    /// <summary>The distance between two levels of an axis, where white is 255.</summary>
    public double Step(ColorAxis axis) => axis.Step(_white);

    public void CopyLevels(ColorAxis axis, Span<int> levels) =>
        axis.Apply(_colors, _white, _start, _pitch, Width, levels);

    [MethodImpl(Jit.Inline)]
    public ReadOnlySpan<ushort> Row(int color, int y) => _colors[color].AsSpan(_start + (y * _pitch), Width);

    /// <summary>A copy of each colour.</summary>
    public ushort[][] Cut()
    {
        var colors = new ushort[ColorCount][];
        for (int color = 0; color < colors.Length; color++)
        {
            colors[color] = new ushort[Count];
            for (int y = 0; y < Height; y++)
                Row(color, y).CopyTo(colors[color].AsSpan(y * Width));
        }

        return colors;
    }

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
                foreach (int level in Row(color, y).Slice(left, right - left))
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
        ushort[][] repaired = Cut();
        for (int color = 0; color < repaired.Length; color++)
        {
            for (int y = 0; y < Height; y++)
                impulses.Repair(Source, color, Left, Top + y, repaired[color].AsSpan(y * Width, Width));
        }

        return new Patch(this, repaired);
    }

    [MethodImpl(Jit.Hot)]
    private (double Black, double White) FindClippedShares()
    {
        int black = 0;
        int white = 0;
        for (int color = 0; color < ColorCount; color++)
        {
            for (int y = 0; y < Height; y++)
            {
                // Most rows have none, which the search finds out far sooner than the count.
                ReadOnlySpan<ushort> row = Row(color, y);
                if (row.IndexOfAny((ushort)0, (ushort)_white) < 0)
                    continue;
                foreach (int level in row)
                {
                    black += level == 0 ? 1 : 0;
                    white += level == _white ? 1 : 0;
                }
            }
        }

        double samples = Count * ColorCount;
        return (black / samples, white / samples);
    }
}
