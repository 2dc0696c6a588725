namespace TvDenoise.Imaging.Documents;

/// <summary>What a page's usual writing is like: the medians of its stronger edges.</summary>
/// <param name="LeastSlope">What is flatter on this page cannot be told from its paper.</param>
internal sealed record Writing(float Slope, float Depth, float Sharpness, float LeastSlope)
{
    /// <summary>The slope of a sharp step by 7% of the paper.</summary>
    private const float FlattestOnAnyPaper = 0.025f;

    /// <summary>
    /// That of a good scan. Text that a program stamped on the page is sharper, and must not set the bar.
    /// </summary>
    private const float SharpEnough = 0.33f;

    /// <summary>Of the visible edges. A black border or one bold stamp is not the usual writing.</summary>
    private const float LeastUsualShare = 0.35f;

    private const int FewestEdges = 5;

    /// <returns>Null for a blank page.</returns>
    public static Writing? Measure(Edge[] edges, Darkness darkness)
    {
        float least = Math.Max(FlattestOnAnyPaper, Edge.WritingInGrains * darkness.UsualGrain);
        Edge[] sample = edges.Thinned();

        // Filling a solid makes its edges sharper than the scan's own.
        Edge[] ofStrokes = Array.FindAll(sample, edge => !darkness.Solids.Touch(edge.X, edge.Y));
        return Measure(ofStrokes, least) ?? Measure(sample, least);
    }

    private static Writing? Measure(Edge[] sample, float least)
    {
        double[] slopes = Array.ConvertAll(sample, edge => (double)edge.Slope);
        double ofTheMany = Statistics.Quantile(slopes.Where(slope => slope >= least), 1 - LeastUsualShare);
        double strong = Math.Max(least, Math.Min(Otsu.Split(slopes), ofTheMany));
        Edge[] usual = Array.FindAll(sample, edge => edge.Slope >= strong);
        if (usual.Count(edge => edge.IsAboveGrain) < FewestEdges)
            return null;

        float Median(Func<Edge, double> value) => (float)Statistics.Median(usual.Select(value));
        float sharpness = Math.Min(SharpEnough, Median(edge => edge.Sharpness));
        return new Writing(Median(edge => edge.Slope), Median(edge => edge.Depth), sharpness, least);
    }
}
