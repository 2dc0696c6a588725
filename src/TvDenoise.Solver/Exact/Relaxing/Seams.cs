namespace TvDenoise.Solver.Exact;

/// <summary>Shares the rows of a page among threads, so that each has about as many active tiles.</summary>
/// <remarks>Late rounds sweep only the widest regions, which often lie together, as a sky does.</remarks>
internal static class Seams
{
    /// <param name="leastRows">That a band should have, if the page is high enough.</param>
    /// <returns>The first row of each band, which is also the first of a strip, and then the height.</returns>
    public static int[] Place(ActiveTiles tiles, int height, int bands, int leastRows)
    {
        Tiling tiling = tiles.Tiling;
        int whole = height / Tiling.Rows;
        int least = Math.Min(whole / bands, (leastRows + Tiling.Rows - 1) / Tiling.Rows);
        var seams = new int[bands + 1];
        int strip = 0;
        long passed = 0;
        for (int band = 1; band < bands; band++)
        {
            int earliest = strip + least;
            int latest = whole - (least * (bands - band));
            long share = (long)tiles.Active.Count * band / bands;
            for (; strip < earliest || (strip < latest && passed < share); strip++)
            {
                for (int onPage = strip; onPage < tiling.Strips; onPage += tiling.StripsPerPage)
                    passed += tiles.Active.CountIn(onPage);
            }

            seams[band] = strip * Tiling.Rows;
        }

        seams[bands] = height;
        return seams;
    }
}
