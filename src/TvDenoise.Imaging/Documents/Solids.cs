using System.Runtime.CompilerServices;

namespace TvDenoise.Imaging.Documents;

/// <summary>
/// Finds the boxes, bars and logos that are too wide for the closing, and lays the paper under them.
/// </summary>
/// <param name="paper">The closing of the brightness.</param>
internal sealed class Solids(Raster brightness, Raster paper, PageSurvey survey)
{
    /// <summary>
    /// Shares of the paper. Dark solids go first, as one may stand on a tint. A table's shading is lighter.
    /// </summary>
    private static readonly float[] Shades = [DarkArea.Dark, 0.75f];

    /// <summary>Of the paper: how much lighter than its seed a solid may get.</summary>
    private const float MostRise = 0.15f;

    /// <summary>Of its paper. Every solid is made so dark, or a grey one would come out hollow.</summary>
    private const float LightOfInk = 0.15f;

    private static readonly (int X, int Y)[] Sides = [(1, 0), (-1, 0), (0, 1), (0, -1)];

    /// <summary>A sharp edge is over within this distance.</summary>
    private readonly int _reach = (int)survey.Scale;

    private bool[]? _isSeen;
    private bool[]? _isSolid;
    private long _shadedPixels;

    /// <summary>The share of the page under solids of many tones, which may be parts of a picture.</summary>
    public double ShadedShare => (double)_shadedPixels / paper.Values.Length;

    public void Fill(CancellationToken token)
    {
        foreach (float shade in Shades)
            FillDarkerThan(shade, token);
    }

    /// <summary>Whether a pixel lies in a solid or beside one.</summary>
    public bool Touch(int x, int y) =>
        _isSolid is not null && Array.Exists(Sides, side => _isSolid[paper.PixelAt(x + side.X, y + side.Y)]);

    [MethodImpl(Jit.Hot)]
    private void FillDarkerThan(float shade, CancellationToken token)
    {
        // A solid is wider than the closing, so a coarse grid meets its rim.
        for (int y = 0; y < paper.Height; y += 2 * _reach)
        {
            token.ThrowIfCancellationRequested();
            for (int x = 0; x < paper.Width; x += 2 * _reach)
            {
                int pixel = (y * paper.Width) + x;
                float beside = paper.MostAround(x, y, 3 * _reach);
                if (paper.Values[pixel] < shade * beside && _isSeen?[pixel] != true)
                    FillFrom(pixel, Math.Min(paper.Values[pixel], paper.LeastAround(x, y, _reach)), beside);
            }
        }
    }

    private void FillFrom(int seed, float level, float paperLevel)
    {
        // A limit midway would let a black bar run into any shadow that touches it.
        float limit = Math.Min((level + paperLevel) / 2, level + (MostRise * paperLevel));
        List<int> pixels = Flood(seed, limit);
        var area = new DarkArea(pixels, brightness, paper, limit, survey);
        if (!area.IsSolidOn(paperLevel))
            return;
        _shadedPixels += area.IsShaded(paperLevel) ? pixels.Count : 0;

        // The seed may have lain beside a dim corner of white lettering.
        IEnumerable<double> closed = pixels.Thinned().Select(pixel => (double)paper.Values[pixel]);
        paperLevel = Math.Max(paperLevel, (float)Statistics.Median(closed.Where(value => value >= limit)));
        _isSolid ??= new bool[paper.Values.Length];
        foreach (int pixel in pixels)
        {
            _isSolid[pixel] = true;
            paper.Values[pixel] = Math.Max(paper.Values[pixel], paperLevel);
            brightness.Values[pixel] = Math.Min(brightness.Values[pixel], LightOfInk * paperLevel);
        }
    }

    [MethodImpl(Jit.Hot)]
    private List<int> Flood(int seed, float limit)
    {
        bool[] isSeen = _isSeen ??= new bool[paper.Values.Length];
        isSeen[seed] = true;
        List<int> area = [seed];
        for (int next = 0; next < area.Count; next++)
        {
            int y = Math.DivRem(area[next], paper.Width, out int x);
            foreach (var (right, down) in Sides)
            {
                int neighbor = paper.PixelAt(x + right, y + down);
                if (isSeen[neighbor] || brightness.Values[neighbor] >= limit)
                    continue;
                isSeen[neighbor] = true;
                area.Add(neighbor);
            }
        }

        return area;
    }
}
