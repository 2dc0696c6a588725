using System.Numerics;
using System.Runtime.CompilerServices;

namespace TvDenoise.Imaging.Documents;

/// <summary>
/// The morphological closing by a square: it fills whatever is dark and narrower, and moves no other edge.
/// </summary>
/// <remarks>The page goes on beyond its border as it ends, so a dark rim is not filled.</remarks>
internal sealed class Closing
{
    /// <summary>A tile and its margins stay in the cache.</summary>
    private const int LeastTile = 192;

    private readonly Raster _source;
    private readonly int _window;
    private readonly int _margin;
    private readonly int _tile;
    private readonly int _stride;

    public Closing(Raster source, int radius)
    {
        _source = source;
        _window = (2 * radius) + 1;
        _margin = 2 * radius;
        _tile = Math.Max(LeastTile, 4 * _margin);
        _stride = Math.Min(_tile, source.Width) + (2 * _margin);
    }

    public void WriteTo(Raster target, Workers workers)
    {
        int across = (_source.Width + _tile - 1) / _tile;
        int down = (_source.Height + _tile - 1) / _tile;
        var buffers = new float[workers.Count][];
        workers.For(across * down, (tile, slot) =>
        {
            buffers[slot] ??= new float[(_stride * (_tile + (2 * _margin))) + Vector<float>.Count];
            Close(tile % across * _tile, tile / across * _tile, buffers[slot], target);
        });
    }

    /// <summary>Each value takes in the one that lies so far after it.</summary>
    [MethodImpl(Jit.Hot)]
    private static void Merge(float[] values, int length, int distance, bool takesGreater)
    {
        for (int at = 0; at < length - distance; at += Vector<float>.Count)
        {
            var here = new Vector<float>(values, at);
            var there = new Vector<float>(values, at + distance);
            (takesGreater ? Vector.Max(here, there) : Vector.Min(here, there)).CopyTo(values, at);
        }
    }

    [MethodImpl(Jit.Hot)]
    private void Close(int left, int top, float[] buffer, Raster target)
    {
        int width = Math.Min(_tile, _source.Width - left);
        int height = Math.Min(_tile, _source.Height - top);
        int rows = height + (2 * _margin);
        for (int row = 0; row < rows; row++)
            CopyRow(left - _margin, top - _margin + row, buffer.AsSpan(row * _stride, _stride));

        // Each of the two filters moves the picture up and left by the radius, which uses up the margin.
        Filter(buffer, rows * _stride, takesGreater: true);
        Filter(buffer, (rows - _margin) * _stride, takesGreater: false);
        for (int row = 0; row < height; row++)
            buffer.AsSpan(row * _stride, width).CopyTo(target.Row(top + row).Slice(left));
    }

    private void CopyRow(int left, int y, Span<float> target)
    {
        Span<float> row = _source.Row(y);
        int first = Math.Max(0, -left);
        int end = Math.Min(target.Length, row.Length - left);
        target.Slice(0, first).Fill(row[0]);
        row.Slice(left + first, end - first).CopyTo(target.Slice(first));
        target.Slice(end).Fill(row[^1]);
    }

    /// <summary>The extreme of the square that starts at each value, by doubling the part that is covered.</summary>
    private void Filter(float[] values, int length, bool takesGreater)
    {
        for (int covered = 1; covered < _window; covered *= 2)
        {
            int distance = Math.Min(covered, _window - covered);
            Merge(values, length, distance, takesGreater);
            Merge(values, length, distance * _stride, takesGreater);
        }
    }
}
