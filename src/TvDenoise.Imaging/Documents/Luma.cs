using System.Runtime.CompilerServices;

namespace TvDenoise.Imaging.Documents;

/// <summary>A page's brightness as the eye weighs it: red and blue ink are dark, and a yellow marker is not.</summary>
internal static class Luma
{
    private static readonly float[] OfColor = [0.299f, 0.587f, 0.114f];
    private static readonly float[] OfGrey = [1];

    /// <summary>From 0 to 255. What is transparent or missing counts as white.</summary>
    public static Raster Of(Page page, Workers workers)
    {
        var luma = new Raster(page.Width, page.Height);
        float[] weights = page.IsColor ? OfColor : OfGrey;
        float perLevel = (float)Page.White / page.Type.MaxLevel;
        ushort[][] levels = [.. Enumerable.Range(0, page.ChannelCount).Select(page.Levels)];
        bool needsWhitening = page.Alpha is not null || page.Type.IsFloat || page.NoData is not null;
        luma.ForRows(workers, y =>
        {
            Span<float> row = luma.Row(y);
            row.Clear();
            for (int color = 0; color < weights.Length; color++)
                Add(levels[color].AsSpan(y * page.Width), weights[color] * perLevel, row);
            if (needsWhitening)
                Whiten(page, page.Alpha is null ? null : levels[^1], y * page.Width, row);
        });
        return luma;
    }

    [MethodImpl(Jit.Hot)]
    private static void Add(ReadOnlySpan<ushort> levels, float weight, Span<float> row)
    {
        for (int x = 0; x < row.Length; x++)
            row[x] += weight * levels[x];
    }

    private static void Whiten(Page page, ushort[]? alpha, int start, Span<float> row)
    {
        const float White = (float)Page.White;
        for (int x = 0; x < row.Length; x++)
        {
            float opacity = alpha is null ? 1 : (float)alpha[start + x] / page.Type.MaxLevel;
            row[x] = page.IsMissing(0, start + x) ? White : White + (opacity * (row[x] - White));
        }
    }
}
