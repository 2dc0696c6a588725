namespace TvDenoise.Imaging.Documents;

/// <summary>Finds out whether ink on paper explains a page, since nobody may look at the result.</summary>
internal static class DocumentCheck
{
    private const string Photograph =
        "It looks like a photograph, not like ink on paper. Black and white loses most of it.";

    private const string DroppedMarks =
        "Many faint, blurred marks were taken for the back of the sheet. If they are pale writing, it is lost.";

    private const string Illustration =
        "Part of it looks like a photograph or a large stain. Black and white loses most of that part.";

    private const string LostOutlines =
        "Much of what looks like writing came out white. Look at the result, and try a lower `Strength` or `Beta`.";

    private const string PaleWriting =
        "Its marks barely stand out from the paper. If they are writing, some of it may be lost.";

    private const string FaintMarks =
        "It came out blank, but has faint marks. They may be very pale writing, or the back of the sheet.";

    // Paper changes by this much within a cell in up to a fifth of a real page, and in most of a photograph.
    private const float Uneven = 0.1f;
    private const double MostUnevenShare = 0.35;

    // The edge of a shadow or a marker is a line of such cells, and a picture is a patch of them.
    private const float VeryUneven = 0.2f;
    private const double MostOfPatch = 0.92;

    /// <summary>Each takes in one more cell all round, so a patch is about seven lines of text high.</summary>
    private const int PatchWidenings = 3;

    private const double MostLostShare = 0.25;
    private const double MostDroppedShare = 0.1;
    private const double LeastVisibleDepth = 0.12;
    private const float VisibleInGrains = 15;
    private const double LeastSlopeMargin = 1.3;

    private const float MarkInGrains = 7;

    /// <summary>About the outline of a word.</summary>
    private const int MostEdgesOnBlank = 300;

    /// <returns>A warning, or null where there is no doubt. So do the others.</returns>
    public static string? OfPaper(Darkness darkness)
    {
        CellMap changes = darkness.PaperChanges;
        double unevenShare = changes.Values.Average(change => change > Uneven ? 1 : 0);
        if (unevenShare + darkness.Solids.ShadedShare > MostUnevenShare)
            return Photograph;
        CellMap patches = changes.Map(change => change > VeryUneven ? 1 : 0);
        for (int widening = 0; widening < PatchWidenings; widening++)
            patches.AddNeighbors();
        double whole = Math.Pow(CellMap.Neighborhood, PatchWidenings);
        return patches.Values.Max() > MostOfPatch * whole ? Illustration : null;
    }

    public static string? OfBlank(Edge[] edges) =>
        edges.Count(edge => edge.Slope > MarkInGrains * edge.Grain) > MostEdgesOnBlank ? FaintMarks : null;

    /// <summary>
    /// This is worth a word, but no reason to distrust the page: it is what show-through is meant to get.
    /// </summary>
    public static string? OfDropped(Edge[] edges, Edge[] outlines)
    {
        static bool IsVisible(Edge edge) => edge.Depth > Math.Max(LeastVisibleDepth, VisibleInGrains * edge.Grain);
        static double Visible(Edge[] some) => some.Length * some.Thinned().Average(edge => IsVisible(edge) ? 1 : 0);
        return Visible(outlines) < (1 - MostDroppedShare) * Visible(edges) ? DroppedMarks : null;
    }

    /// <param name="bits">The result, with 0 for ink.</param>
    public static string? OfInk(Writing usual, Edge[] outlines, ushort[] bits, int width)
    {
        if (usual.Slope < LeastSlopeMargin * usual.LeastSlope)
            return PaleWriting;
        Edge[] sample = outlines.Thinned();
        int lost = sample.Count(edge => !HasInkBeside(edge, bits, width));
        return lost > MostLostShare * sample.Length ? LostOutlines : null;
    }

    private static bool HasInkBeside(Edge edge, ushort[] bits, int width)
    {
        for (int y = Math.Max(0, edge.Y - 1); y <= edge.Y + 1 && y * width < bits.Length; y++)
        {
            if (bits.AsSpan((y * width) + edge.X - 1, 3).IndexOf((ushort)0) >= 0)
                return true;
        }

        return false;
    }
}
