namespace TvDenoise.Imaging;

/// <summary>A piece of a picture on which settings are tried.</summary>
/// <param name="Weight">The share of the picture that it stands for.</param>
internal sealed record Tile(Patch Patch, double Weight);

/// <summary>
/// Picks the tiles that stand for a picture. Busy places are picked more often and weigh less,
/// so none is missed.
/// </summary>
internal static class TileSample
{
    public const int Side = 64;

    private const int FewestTiles = 16;

    /// <summary>Other noise than white is known so roughly that more tiles would tell no more.</summary>
    private const int FewestForCoarseGrain = 12;

    private const int MostTiles = 32;

    /// <summary>Between those limits, one pixel in this many is tried.</summary>
    private const int Thinning = 32;

    public static Tile[] Pick(NoiseSurvey survey)
    {
        IReadOnlyList<Patch> blocks = survey.Blocks.Blocks;
        if (blocks.Count == 0)
            return [];
        double tilesInPicture = survey.Pages.Sum(page => (double)page.Page.PixelCount) / (Side * Side);
        bool isCoarse = survey.Model is { Brightness.IsWhite: false, Impulses: null };
        double wanted = Math.Clamp(tilesInPicture / Thinning, isCoarse ? FewestForCoarseGrain : FewestTiles, MostTiles);
        int count = (int)Math.Ceiling(Math.Min(wanted, tilesInPicture));

        double[] details = Details(survey);
        int[] order = [.. Enumerable.Range(0, blocks.Count)];
        Array.Sort(details, order);
        double meanDetail = details.Average();
        double[] chances = Array.ConvertAll(details, detail => meanDetail > 0 ? 1 + (detail / meanDetail) : 1);

        // Even steps through the blocks, from the calmest to the busiest.
        var picked = new List<Tile>();
        double step = chances.Sum() / count;
        double ahead = step / 2;
        for (int rank = 0; rank < order.Length; rank++)
        {
            for (ahead -= chances[rank]; ahead < 0; ahead += step)
                picked.Add(new Tile(Around(blocks[order[rank]], survey), 1 / chances[rank]));
        }

        double total = picked.Sum(tile => tile.Weight);
        return [.. picked.Select(tile => tile with { Weight = tile.Weight / total })];
    }

    private static double[] Details(NoiseSurvey survey) =>
        Array.ConvertAll(survey.Blocks.Spectra(survey.Model.Axes[0]), block => Math.Sqrt(block.Variance));

    private static Patch Around(Patch block, NoiseSurvey survey)
    {
        Page page = block.Source.Page;
        int width = Math.Min(Side, page.Width);
        int height = Math.Min(Side, page.Height);
        int left = Math.Clamp(block.Left - ((width - block.Width) / 2), 0, page.Width - width);
        int top = Math.Clamp(block.Top - ((height - block.Height) / 2), 0, page.Height - height);
        return new Patch(survey.PageToTry(block), left, top, width, height);
    }
}
