namespace TvDenoise.Imaging;

/// <summary>Finds the Beta under L2 with the least estimated error on some colour axes.</summary>
internal sealed class BetaSearch
{
    /// <summary>Rung 0 is this many sigmas, about the best for white noise on a photograph.</summary>
    private const double FirstSigmas = 1.2;

    /// <summary>Each rung's Beta is this many times that of the one below.</summary>
    private const double Ratio = 1.36;

    /// <summary>A Beta that removes more than this many times the noise is removing the picture.</summary>
    private const double MostRemoved = 1.4;

    /// <summary>It is not worth changing a file for less than this share of its noise.</summary>
    private const double LeastGain = 0.03;

    /// <summary>
    /// The edges of tiles cut up broad regions, which makes a high Beta seem to keep more noise
    /// than it does. Each such rung is let off this share of the noise.
    /// </summary>
    private const double AllowancePerRung = 0.005;

    /// <summary>Above this rung, regions grow as broad as a tile.</summary>
    private const int BroadRung = 2;

    /// <summary>From 0.14 to 4.1 sigmas.</summary>
    private static readonly Rungs ForWhiteNoise = new(-7, 4);

    /// <summary>Colour is smooth, so tiles miss what a higher Beta costs its broad shapes.</summary>
    private static readonly Rungs ForWhiteColor = new(-7, 2);

    // Other noise is known less well, and misleads the estimate more, so the search stays near.
    private static readonly Rungs ForCorrelatedBrightness = new(-2, 0);
    private static readonly Rungs ForCorrelatedColor = new(-2, 4);

    private readonly Dictionary<int, Outcome> _outcomes = [];
    private readonly Trial[] _trials;
    private readonly Tile[] _tiles;
    private readonly double _firstBeta;
    private readonly Workers _workers;

    /// <summary>One for each thread.</summary>
    private readonly int[]?[] _results;

    private BetaSearch(Tile[] tiles, Trial[] trials, double firstBeta, Workers workers)
    {
        _tiles = tiles;
        _trials = trials;
        _firstBeta = firstBeta;
        _workers = workers;
        _results = new int[workers.Count][];
    }

    public static double Find(Tile[] tiles, ColorAxis[] axes, NoiseModel model, Workers workers)
    {
        Grain[] grains = Array.ConvertAll(axes, axis => model.Grains[axis]);
        double sigma = Math.Sqrt(grains.Average(grain => grain.CoarsePower));
        double firstBeta = FirstSigmas * sigma;

        // A picture too small for a tile has noise only if the user says so.
        if (sigma == 0 || tiles.Length == 0)
            return firstBeta;

        float[][] amplitudes = Array.ConvertAll(grains, grain => Trial.Amplitudes(grain.Spectrum));
        var trials = new Trial[tiles.Length * axes.Length];
        workers.For(trials.Length, index =>
        {
            int axis = index / tiles.Length;
            Patch tile = tiles[index % tiles.Length].Patch.Without(model.Impulses);
            trials[index] = new Trial(tile, axes[axis], grains[axis], amplitudes[axis], index);
        });

        var search = new BetaSearch(tiles, trials, firstBeta, workers);
        if (Array.TrueForAll(grains, grain => grain.IsWhite))
            return search.Descend(axes[0].IsChroma ? ForWhiteColor : ForWhiteNoise, mayBeNeedless: true);
        Rungs near = axes[0].IsChroma ? ForCorrelatedColor : ForCorrelatedBrightness;
        return search.Descend(near, mayBeNeedless: false);
    }

    /// <param name="mayBeNeedless">Whether the estimate is good enough to say that nothing would be gained.</param>
    private double Descend(Rungs rungs, bool mayBeNeedless)
    {
        int rung = 0;
        while (rung < rungs.Highest && Cost(rung + 1) < Cost(rung))
            rung++;
        while (rung > rungs.Lowest && Cost(rung - 1) <= Cost(rung))
            rung--;
        if (RemovesPicture(rung))
            return BackOff(rung);
        if (mayBeNeedless && At(rung).Error > (1 - LeastGain) * At(rung).Noise)
            return 0;
        bool isBetween = rung > rungs.Lowest && rung < rungs.Highest;
        return BetaAt(isBetween ? rung + Vertex(rung) : rung);
    }

    private double BackOff(int rung)
    {
        while (RemovesPicture(rung))
        {
            if (--rung < ForWhiteNoise.Lowest)
                return 0;
        }

        return BetaAt(rung);
    }

    /// <summary>Where a parabola through three rungs is lowest, from the middle one.</summary>
    private double Vertex(int rung)
    {
        double below = Cost(rung - 1) - Cost(rung);
        double above = Cost(rung + 1) - Cost(rung);
        return below > 0 && above > 0 ? (below - above) / (2 * (below + above)) : 0;
    }

    private double Cost(int rung) =>
        At(rung).Error - (AllowancePerRung * Math.Max(0, rung - BroadRung) * At(rung).Noise);

    private bool RemovesPicture(int rung) => At(rung).Removed > MostRemoved * At(rung).Noise;

    private double BetaAt(double rung) => _firstBeta * Math.Pow(Ratio, rung);

    private Outcome At(int rung)
    {
        if (_outcomes.TryGetValue(rung, out Outcome known))
            return known;
        double beta = BetaAt(rung);
        var outcomes = new Outcome[_trials.Length];
        _workers.For(_trials.Length, (index, slot) =>
        {
            int[] result = _results[slot] ??= new int[TileSample.Side * TileSample.Side];
            outcomes[index] = _trials[index].Run(beta, result, _workers.Token);
        });

        Outcome total = default;
        for (int index = 0; index < outcomes.Length; index++)
            total = total.Plus(outcomes[index], _tiles[index % _tiles.Length].Weight);
        _outcomes[rung] = total;
        return total;
    }

    private sealed record Rungs(int Lowest, int Highest);
}
