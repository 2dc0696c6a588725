using TvDenoise.Solver;
using static TvDenoise.Imaging.Statistics;

namespace TvDenoise.Imaging;

/// <summary>
/// Finds a Beta under L1 that removes the impulses and not the picture, by trying it on tiles.
/// </summary>
internal static class ImpulseRemoval
{
    // Under L1 a shape goes when Beta * perimeter * pi / 4 exceeds its area: one pixel from 0.32,
    // two from 0.42, three from 0.48, a thin line or a square of four from 0.64, a block of six
    // from 0.76, and one of nine from 0.95.
    public const double KeepsAll = 0.3;
    public const double RemovesOne = 0.38;
    private const double RemovesPairs = 0.45;
    private const double KeepsLines = 0.6;
    private const double RemovesClumps = 0.8;
    private const double RemovesBlocks = 1;

    /// <summary>
    /// The picture may lose this much for what it gains, since a changed digit is worse than a
    /// speck.
    /// </summary>
    private const double MostHarm = 0.25;

    /// <summary>
    /// The denser the impulses, the larger the clumps that they form. Each Beta is for rates from
    /// this on.
    /// </summary>
    private static readonly (double Rate, double Beta)[] Strengths =
    [
        (0.22, RemovesBlocks),
        (0.12, RemovesClumps),
        (0.035, KeepsLines),
        (0.004, RemovesPairs),
        (0, RemovesOne),
    ];

    /// <returns>Null if there are no impulses.</returns>
    public static double? UsualBeta(NoiseSurvey survey) =>
        survey.Model.Impulses is { } impulses ? Candidates(impulses, survey)[0] : null;

    /// <returns>Null if there are none, or if even the weakest Beta would cost the picture too much.</returns>
    public static double? HarmlessBeta(NoiseSurvey survey, Tile[] tiles, Workers workers)
    {
        if (survey.Model.Impulses is not { } impulses || tiles.Length == 0)
            return null;
        double allowed = Square(survey.Model.Sigma) + ((MostHarm - impulses.OwnDots) * impulses.Power);
        foreach (double beta in Candidates(impulses, survey))
        {
            var harms = new double[tiles.Length];
            workers.For(tiles.Length, index =>
            {
                Tile tile = tiles[index];
                harms[index] = tile.Weight * Unexplained(tile.Patch, impulses, beta, workers.Token);
            });
            if (harms.Sum() <= allowed)
                return beta;
        }

        return null;
    }

    /// <returns>The strongest first.</returns>
    private static double[] Candidates(ImpulseNoise impulses, NoiseSurvey survey)
    {
        double[] betas = [.. Strengths.Where(row => row.Rate <= impulses.Rate).Select(row => row.Beta)];

        // Grain hides the finest detail anyway, and one hot pair that stayed would be the worst of the picture.
        // But where photons are few, the bright ones would go with it, and take their light along.
        bool hidesDetail = survey.HasVisibleGrain && !survey.Model.HasFewPhotons;
        return hidesDetail && betas[0] < KeepsLines ? [KeepsLines, .. betas] : betas;
    }

    /// <summary>
    /// The mean square of what is removed from a tile, less what its impulses account for.
    /// </summary>
    private static double Unexplained(Patch tile, ImpulseNoise impulses, double beta, CancellationToken token)
    {
        int white = tile.Source.Page.Type.MaxLevel;
        double step = Page.White / white;
        double sum = 0;
        var result = new int[tile.Count];
        foreach (ushort[] levels in tile.Cut())
        {
            int[] samples = Array.ConvertAll(levels, level => (int)level);
            var observed = new Plane(tile.Width, tile.Height, 1, white + 1, step, samples);
            Trial.Solve(observed, Fidelity.L1, beta, result, new Workers(1, token));
            for (int y = 1; y < tile.Height - 1; y++)
            {
                for (int pixel = (y * tile.Width) + 1; pixel < ((y + 1) * tile.Width) - 1; pixel++)
                {
                    // In calm places the impulses can be seen one by one. Elsewhere only their rate is known.
                    var (low, high) = new Surroundings(levels, pixel, tile.Width).Range();
                    if (!ImpulseNoise.IsLone(levels[pixel], low, high, impulses.Far))
                        sum += Square(step * (levels[pixel] - result[pixel]));
                    if (high - low > impulses.Far)
                        sum -= impulses.Power;
                }
            }
        }

        return sum / (tile.ColorCount * (tile.Width - 2) * (tile.Height - 2));
    }
}
