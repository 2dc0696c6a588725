using System.Runtime.CompilerServices;

namespace TvDenoise.Imaging.Documents;

/// <summary>The edges that belong to writing: those that are sure to, and all that are joined to them.</summary>
/// <remarks>
/// An edge is sure if it is about as steep as the page's usual writing. A faint one is too, if it is as sharp,
/// stands clear of the grain and has company. So pencil stays, and specks and the back of the sheet go.
/// </remarks>
internal sealed class Outlines
{
    /// <summary>The side of a cell, in stroke widths. Three by three of them hold a letter and its neighbours.</summary>
    public const float CellSide = 3.4f;

    /// <summary>That of a sharp step by 7% of the paper.</summary>
    private const float FlattestWriting = 0.025f;

    // Shares of the usual writing's slope.
    private const float Steep = 0.9f;
    private const float Faint = 0.2f;
    private const float Joined = 0.1f;
    private const float AlwaysJoined = 0.5f;

    private const float FaintInGrains = 10;
    private const float FaintestDepth = 0.12f;

    /// <summary>That of a good scan. Text that a program stamped on the page is sharper, and must not set the bar.</summary>
    private const float SharpEnough = 0.29f;

    /// <summary>In stroke widths: the length of sure edge nearby that makes a faint mark more than a speck.</summary>
    private const float LeastCompany = 8;

    private const int FewestEdges = 5;

    private readonly Mark[] _marks;
    private readonly int _width;
    private readonly float _flattest;
    private readonly float _sharpness;

    private Outlines(Darkness darkness, Edge[] edges, Edge[] usual, float flattest, double scale)
    {
        _width = darkness.Levels.Width;
        _marks = new Mark[darkness.Levels.Values.Length];
        _flattest = flattest;
        UsualSlope = Median(usual, edge => edge.Slope);
        UsualDepth = Median(usual, edge => edge.Depth);
        _sharpness = Math.Min(SharpEnough, Median(usual, edge => edge.Sharpness));
        Edges = Trace(edges, new CellMap(darkness.Levels, (int)(CellSide * scale)), LeastCompany * scale);
    }

    private enum Mark : byte
    {
        None,
        Edge,
        Outline,
    }

    public float UsualSlope { get; }

    public float UsualDepth { get; }

    public Edge[] Edges { get; }

    /// <returns>Null for a page without writing.</returns>
    public static Outlines? Find(Darkness darkness, Edge[] edges, double scale)
    {
        float flattest = Math.Max(FlattestWriting, Edge.WritingInGrains * darkness.UsualGrain);
        double strong = Math.Max(0.8 * flattest, Otsu.Split(edges.Thinned().Select(edge => (double)edge.Slope)));
        Edge[] usual = Array.FindAll(edges, edge => edge.Slope >= strong).Thinned();
        bool hasWriting = usual.Count(edge => edge.Slope > flattest) >= FewestEdges;
        return hasWriting ? new Outlines(darkness, edges, usual, flattest, scale) : null;
    }

    private static float Median(Edge[] edges, Func<Edge, double> value) => (float)Statistics.Median(edges.Select(value));

    [MethodImpl(Jit.Inline)]
    private bool IsSteep(in Edge edge) => edge.Slope > _flattest && edge.Slope > Steep * UsualSlope;

    [MethodImpl(Jit.Inline)]
    private bool IsFaintButClear(in Edge edge) =>
        edge.Slope > _flattest
        && edge.Slope > Faint * UsualSlope
        && edge.Slope > FaintInGrains * edge.Grain
        && edge.Depth > FaintestDepth
        && edge.Sharpness > _sharpness;

    [MethodImpl(Jit.Inline)]
    private bool MayJoin(in Edge edge) =>
        edge.Slope > AlwaysJoined * UsualSlope
        || (edge.Slope > Joined * UsualSlope && edge.Slope > Edge.LeastSlopeInGrains * edge.Grain);

    [MethodImpl(Jit.Hot)]
    private Edge[] Trace(Edge[] edges, CellMap company, double leastCompany)
    {
        foreach (Edge edge in edges)
        {
            _marks[PixelOf(edge)] = MayJoin(edge) ? Mark.Edge : Mark.None;
            if (IsSteep(edge) || IsFaintButClear(edge))
                company[edge.X, edge.Y]++;
        }

        company.AddNeighbors();
        var pending = new Stack<int>();
        foreach (Edge edge in edges)
        {
            if (IsSteep(edge) || (IsFaintButClear(edge) && company[edge.X, edge.Y] > leastCompany))
                Follow(PixelOf(edge), pending);
        }

        return Array.FindAll(edges, edge => _marks[PixelOf(edge)] == Mark.Outline);
    }

    /// <summary>No edge lies in the first or the last column, so a neighbour is never across the page.</summary>
    [MethodImpl(Jit.Hot)]
    private void Follow(int start, Stack<int> pending)
    {
        Reach(start, pending);
        while (pending.Count > 0)
        {
            int pixel = pending.Pop();
            for (int middle = pixel - _width; middle <= pixel + _width; middle += _width)
            {
                for (int neighbor = middle - 1; neighbor <= middle + 1; neighbor++)
                    Reach(neighbor, pending);
            }
        }
    }

    [MethodImpl(Jit.Inline)]
    private void Reach(int pixel, Stack<int> pending)
    {
        if (pixel < 0 || pixel >= _marks.Length || _marks[pixel] != Mark.Edge)
            return;
        _marks[pixel] = Mark.Outline;
        pending.Push(pixel);
    }

    [MethodImpl(Jit.Inline)]
    private int PixelOf(in Edge edge) => (edge.Y * _width) + edge.X;
}
