using System.Runtime.CompilerServices;

namespace TvDenoise.Imaging.Documents;

/// <summary>The chains of edges that belong to writing.</summary>
/// <remarks>
/// A chain does if it is somewhere as steep as the page's usual writing. A faint one does too, if it stands clear of
/// the grain, is about as sharp and has company. So pencil stays, and specks and the back of the sheet go.
/// </remarks>
internal sealed class Outlines
{
    /// <summary>The slope of a sharp step by a fifth of the paper. A flatter mark always needs company.</summary>
    private const float FlattestLoneMark = 0.07f;

    // Shares of the usual slope.
    private const float Steep = 0.85f;
    private const float FlattestEdge = 0.1f;
    private const float FlattestChain = 0.12f;
    private const float FlattestPoint = 0.4f;
    private const float AboveAnyGrain = 0.5f;

    // A chain stands clear of the grain by its slope or, on a soft scan, by its depth.
    private const float ChainInGrains = 6.5f;
    private const float DepthInGrains = 17;
    private const float ShallowestChain = 0.1f;

    // Shares of the usual sharpness. The bar rises with the share of blurred chains: where much shows through,
    // a faint chain is likely the sharpest of that.
    private const float LowestBar = 0.85f;
    private const float HighestBar = 1.05f;
    private const float BarPerBlurredShare = 4;

    // In stroke widths. Company is outline of the usual slope, or more that is flatter.
    private const float LongestPoint = 6;
    private const float LeastCompany = 4;

    /// <summary>
    /// In stroke widths. The edge of the sheet or of the glass leaves a line this near to the border.
    /// </summary>
    private const float Rim = 2;

    private readonly Raster _page;
    private readonly PageSurvey _survey;
    private readonly Writing _usual;

    public Outlines(Edge[] edges, Writing usual, Raster page, PageSurvey survey)
    {
        _page = page;
        _survey = survey;
        _usual = usual;
        Span<Edge> joined = Joinable(edges);
        var (chains, numbers) = Chain.Link(joined);
        double bar = Math.Min(HighestBar, LowestBar + (BarPerBlurredShare * BlurredShare(chains)));
        Edges = Choose(joined, chains, numbers, bar * usual.Sharpness);
    }

    public Edge[] Edges { get; }

    /// <param name="numbers">Of each edge's chain.</param>
    [MethodImpl(Jit.Hot)]
    private Edge[] Choose(Span<Edge> edges, Chain[] chains, int[] numbers, double leastSharpness)
    {
        bool[] standsAlone = Array.ConvertAll(chains, StandsAlone);
        bool[] isCandidate = Array.ConvertAll(chains, chain => IsCandidate(chain, leastSharpness));
        CellMap company = MapCompany(edges, numbers, isCandidate);

        var isWriting = new bool[chains.Length];
        for (int index = 0; index < edges.Length; index++)
        {
            int chain = numbers[index];
            int x = edges[index].X;
            int y = edges[index].Y;
            if (!isWriting[chain] && isCandidate[chain] && _page.DistanceToBorder(x, y) >= Rim * _survey.Scale)
                isWriting[chain] = standsAlone[chain] || company[x, y] > LeastCompany * _survey.Scale;
        }

        int kept = 0;
        for (int index = 0; index < edges.Length; index++)
        {
            if (isWriting[numbers[index]])
                edges[kept++] = edges[index];
        }

        return Arrays.Copy<Edge>(edges.Slice(0, kept));
    }

    [MethodImpl(Jit.Hot)]
    private CellMap MapCompany(Span<Edge> edges, int[] numbers, bool[] isCandidate)
    {
        var company = new CellMap(_page, _survey.SmallCell);
        float usualSlope = Math.Max(FlattestLoneMark, _usual.Slope);
        for (int index = 0; index < edges.Length; index++)
        {
            if (isCandidate[numbers[index]])
                company[edges[index].X, edges[index].Y] += edges[index].Slope / usualSlope;
        }

        company.AddNeighbors();
        return company;
    }

    private double BlurredShare(Chain[] chains)
    {
        bool IsBlurred(Chain chain) => !IsSteep(chain) && chain.Sharpness < LowestBar * _usual.Sharpness;
        Chain[] clear = Array.FindAll(chains, IsClear);
        double blurred = clear.Where(IsBlurred).Sum(chain => chain.Length);
        return blurred / Math.Max(1, clear.Sum(chain => chain.Length));
    }

    [MethodImpl(Jit.Hot)]
    private Span<Edge> Joinable(Edge[] edges)
    {
        Edge[] joinable = Arrays.Uninitialized<Edge>(edges.Length);
        int count = 0;
        foreach (Edge edge in edges)
        {
            if (MayJoin(edge))
                joinable[count++] = edge;
        }

        return joinable.AsSpan(0, count);
    }

    [MethodImpl(Jit.Inline)]
    private bool MayJoin(Edge edge) =>
        edge.Slope > FlattestEdge * _usual.Slope && IsAbove(edge.Slope, Edge.LeastSlopeInGrains * edge.Grain);

    private bool IsCandidate(Chain chain, double leastSharpness) =>
        IsSteep(chain) || IsPoint(chain) || (IsClear(chain) && chain.Sharpness > leastSharpness);

    private bool StandsAlone(Chain chain) =>
        IsSteep(chain) || (IsPoint(chain) && chain.SteepestSlope > FlattestLoneMark);

    private bool IsSteep(Chain chain) => chain.SteepestSlope >= Math.Max(FlattestLoneMark, Steep * _usual.Slope);

    /// <summary>A point is too small to get steep, and too round to seem sharp.</summary>
    private bool IsPoint(Chain chain) =>
        chain.Length < LongestPoint * _survey.Scale && chain.Slope > FlattestPoint * _usual.Slope && IsClear(chain);

    private bool IsClear(Chain chain) =>
        chain.SteepestSlope > _usual.LeastSlope
        && chain.Slope > FlattestChain * _usual.Slope
        && chain.Depth > Math.Min(ShallowestChain, _usual.Depth / 2)
        && (IsAbove(chain.Slope, ChainInGrains * chain.Grain) || chain.Depth > DepthInGrains * chain.Grain);

    /// <summary>Dense print passes for grain itself, so there is a slope that always suffices.</summary>
    [MethodImpl(Jit.Inline)]
    private bool IsAbove(float slope, float grain) => slope > grain || slope > AboveAnyGrain * _usual.Slope;
}
