using System.Runtime.CompilerServices;

namespace TvDenoise.Imaging.Documents;

/// <summary>Finds the boxes, bars and logos that are too wide for the closing, and lays the paper under them.</summary>
/// <remarks>A solid is much darker than its paper and has a sharp outline. Unlike a shadow, it bears no darker writing.</remarks>
internal sealed class Solids(Raster brightness, Raster paper, PageSurvey survey)
{
    /// <summary>Of the paper beside it. A marker, and the shading of a table, are lighter.</summary>
    private const float LightestSolid = 0.6f;

    private const float LeastSharpShare = 0.7f;

    // Writing is darker than its ground by all three of these.
    private const double WritingOfGround = 0.3;
    private const double WritingOfPaper = 0.08;
    private const double WritingInSigmas = 2;

    private const double MostWritingShare = 0.01;

    /// <summary>White lettering takes at least this share of the bar that it stands on.</summary>
    private const double LeastLetteringShare = 0.005;

    private static readonly (int X, int Y)[] Sides = [(1, 0), (-1, 0), (0, 1), (0, -1)];

    /// <summary>A sharp edge is over within this distance.</summary>
    private readonly int _reach = (int)survey.Scale;

    private readonly int _width = paper.Width;
    private bool[]? _isSeen;

    /// <returns>The share of the page that they cover.</returns>
    [MethodImpl(Jit.Hot)]
    public double Fill(CancellationToken token)
    {
        long covered = 0;
        for (int y = 0; y < paper.Height; y += _reach)
        {
            token.ThrowIfCancellationRequested();
            for (int x = 0; x < _width; x += _reach)
            {
                int pixel = (y * _width) + x;
                float beside = BrightestAround(x, y, 2 * _reach);
                if (paper.Values[pixel] < LightestSolid * beside && _isSeen?[pixel] != true)
                    covered += FillFrom(pixel, Math.Max(beside, BrightestAround(x, y, 3 * _reach)));
            }
        }

        return (double)covered / paper.Values.Length;
    }

    [MethodImpl(Jit.Inline)]
    private float BrightestAround(int x, int y, int distance)
    {
        float across = Math.Max(paper[x - distance, y], paper[x + distance, y]);
        return Math.Max(across, Math.Max(paper[x, y - distance], paper[x, y + distance]));
    }

    private int FillFrom(int seed, float paperLevel)
    {
        float limit = LightestSolid * paperLevel;
        List<int> area = Flood(seed, limit);

        // The area takes in the strokes that touch it. Its core is what the closing left dark.
        List<int> core = area.FindAll(pixel => paper.Values[pixel] < limit);
        if (!HasSharpOutline(core, limit) || BearsWriting(core, paperLevel) || IsSurround(core, area))
            return 0;
        foreach (int pixel in area)
            paper.Values[pixel] = Math.Max(paper.Values[pixel], paperLevel);
        return core.Count;
    }

    [MethodImpl(Jit.Hot)]
    private List<int> Flood(int seed, float limit)
    {
        bool[] isSeen = _isSeen ??= new bool[paper.Values.Length];
        isSeen[seed] = true;
        List<int> area = [seed];
        for (int next = 0; next < area.Count; next++)
        {
            int y = Math.DivRem(area[next], _width, out int x);
            foreach (var (right, down) in Sides)
            {
                int neighbor = area[next] + (down * _width) + right;
                if (!IsInside(x + right, y + down) || isSeen[neighbor] || brightness.Values[neighbor] >= limit)
                    continue;
                isSeen[neighbor] = true;
                area.Add(neighbor);
            }
        }

        return area;
    }

    [MethodImpl(Jit.Hot)]
    private bool HasSharpOutline(List<int> core, float limit)
    {
        int outline = 0;
        int sharp = 0;
        foreach (int pixel in core)
        {
            int y = Math.DivRem(pixel, _width, out int x);
            foreach (var (right, down) in Sides)
            {
                if (paper[x + right, y + down] < limit)
                    continue;
                float inner = paper[x - (_reach * right), y - (_reach * down)];
                float outer = paper[x + (_reach * right), y + (_reach * down)];
                outline++;
                sharp += inner < LightestSolid * outer ? 1 : 0;
            }
        }

        return sharp > LeastSharpShare * outline;
    }

    private bool BearsWriting(List<int> core, float paperLevel)
    {
        int[] sample = core.Thinned();
        double ground = Statistics.Median(sample.Select(pixel => (double)brightness.Values[pixel]));
        double depth = Math.Max(WritingOfPaper * paperLevel, WritingInSigmas * survey.NoiseSigma);
        double darkest = ground - Math.Max(depth, WritingOfGround * ground);
        return sample.Count(pixel => brightness.Values[pixel] < darkest) > MostWritingShare * sample.Length;
    }

    /// <summary>The desk or the scanner's lid runs along the border, and has no white lettering.</summary>
    private bool IsSurround(List<int> core, List<int> area)
    {
        int alongBorder = core.Count(pixel => IsOnBorder(pixel % _width, pixel / _width));
        bool followsBorder = alongBorder > Math.Min(_width, paper.Height) / 2;
        return followsBorder && CountLettering(area) < LeastLetteringShare * area.Count;
    }

    /// <summary>Counts the narrow gaps in the rows of an area, by their pixels.</summary>
    private long CountLettering(List<int> area)
    {
        area.Sort();
        long lettering = 0;
        for (int index = 1; index < area.Count; index++)
        {
            int gap = area[index] - area[index - 1] - 1;
            lettering += gap <= 2 * _reach ? gap : 0;
        }

        return lettering;
    }

    private bool IsOnBorder(int x, int y) => !IsInside(x - 1, y - 1) || !IsInside(x + 1, y + 1);

    [MethodImpl(Jit.Inline)]
    private bool IsInside(int x, int y) => x >= 0 && y >= 0 && x < _width && y < paper.Height;
}
