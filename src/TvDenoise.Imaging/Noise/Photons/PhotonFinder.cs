using static TvDenoise.Imaging.NoiseSpectrum;
using static TvDenoise.Imaging.Statistics;

namespace TvDenoise.Imaging;

/// <summary>
/// Finds photon noise by its law: at every brightness the finest waves are white, and their power lies on one
/// rising line, to within chance. It asks nothing of the noise's shape, which is far from Gaussian in faint light.
/// </summary>
internal sealed class PhotonFinder
{
    private const int MostBins = 12;
    private const int FewestBins = 3;
    private const int BlocksPerBin = 10;

    /// <summary>With more samples at white than this, a block has lost some of its noise.</summary>
    private const double MostSaturated = 0.03;

    /// <summary>Real detectors leave the line by up to this share.</summary>
    private const double Tolerance = 0.2;

    private const double ChanceSigmas = 2.5;

    /// <summary>The share of a bin's blocks that must lie on the line.</summary>
    private const double LeastShareOfBlocks = 0.6;

    /// <summary>The share of the bins that must bear the law out.</summary>
    private const double LeastShareOfBins = 0.7;

    // The next bands against the finest. Print and stars have more there, and dithering has less.
    // The picture itself may add some, as the photons grow many.
    private const double MostFineToFinest = 1.6;
    private const double FinePerPhoton = 0.15;
    private const double LeastMiddleToFinest = 0.7;

    /// <summary>Within the finest band, the grain of a camera still falls steeply.</summary>
    private const double MostFinestToCorner = 1.45;

    /// <summary>In times the noise.</summary>
    private const double MostMiddleOfCalm = 2;

    /// <summary>The brightest bin has this many times the variance of the darkest, or the noise is even.</summary>
    private const double LeastRise = 2.2;

    /// <summary>The share of the slope that the brighter half of the bins must have.</summary>
    private const double LeastGainKept = 0.5;

    /// <summary>Sparser photons cannot be told from salt, or from stars of one pixel.</summary>
    private const double FewestPhotons = 0.25;

    private readonly ColorAxis _axis;
    private readonly BlockSpectrum[] _blocks;
    private readonly BlockSpectrum[][] _bins;

    private PhotonFinder(BlockSpectrum[] blocks, ColorAxis axis)
    {
        _axis = axis;
        _blocks = blocks;
        var bins = new BrightnessBins(blocks.Select(Light), MostBins, BlocksPerBin);
        var darkestFirst = blocks.GroupBy(block => bins.Of(Light(block))).OrderBy(bin => bin.Key);
        _bins = [.. darkestFirst.Select(bin => bin.ToArray())];
    }

    /// <returns>Null unless the noise along the axis is that of photons.</returns>
    public static Grain? Find(BlockSample sample, ColorAxis axis)
    {
        BlockSpectrum[] all = sample.Spectra(axis);
        BlockSpectrum[] usable = Array.FindAll(all, block => !block.IsFlat && block.SaturatedShare <= MostSaturated);
        if (usable.Length < FewestBins * BlocksPerBin)
            return null;
        var finder = new PhotonFinder(usable, axis);
        if (finder.FindLaw() is not { } law)
            return null;

        var powers = new MeanPowers(Array.FindAll(usable, block => finder.IsOnLine(block, law)), axis);

        // Coarser peaks are a regular specimen, such as muscle, and leave the law as it is.
        if (Screen.ShowsIn(powers, Finest))
            return null;
        NoiseSpectrum spectrum = White.Smeared(Smear.Of(powers));
        return Grain.OfPhotons(law with { Gain = law.Gain / spectrum.SmearIn(Finest) }, spectrum, sample, axis);
    }

    /// <summary>By least squares of the relative error.</summary>
    private static PhotonLaw LineThrough((double Light, double Power)[] points)
    {
        double Mean(Func<(double Light, double Power), double> value) =>
            points.Sum(point => value(point) / Square(point.Power)) / points.Sum(point => 1 / Square(point.Power));
        double light = Mean(point => point.Light);
        double power = Mean(point => point.Power);
        double gain = Mean(point => (point.Light - light) * point.Power) / Mean(point => Square(point.Light - light));
        return new PhotonLaw(gain, light - (power / gain));
    }

    private static double OverFinest(BlockSpectrum[] blocks, int band) =>
        blocks.Sum(block => block[band]) / blocks.Sum(block => block[Finest]);

    private static double FinestOverCorner(BlockSpectrum[] blocks) =>
        blocks.Sum(block => block[Finest]) / blocks.Sum(block => block.CornerPower);

    private PhotonLaw? FindLaw()
    {
        if (_bins.Length < FewestBins)
            return null;

        // Medians pass over texture and hot pixels, but read skewed noise low. So means follow.
        PhotonLaw rough = LineThrough([.. _bins.Select(MedianOf)]);
        if (!(rough.Gain > 0))
            return null;
        BlockSpectrum[][] kept = [.. _bins.Select(bin => OnLine(bin, rough)).Where(bin => bin.Length > 0)];
        if (kept.Length < FewestBins)
            return null;
        PhotonLaw law = LineThrough([.. kept.Select(bin => MeanOf(Calmer(bin, rough)))]);

        bool isLit = law.PhotonsAt(law.LitLight([.. _blocks.Select(Light)])) >= FewestPhotons;
        bool isBorneOut = _bins.Count(bin => BearsOut(bin, law)) >= LeastShareOfBins * _bins.Length;
        bool isWhite = Median(kept.Select(FinestOverCorner)) <= MostFinestToCorner;
        return law.Gain > 0 && Rises(kept, law) && isLit && isWhite && isBorneOut ? law : null;
    }

    /// <summary>Even noise is weaker in the dark too, where black has clipped it. But then it levels off.</summary>
    private bool Rises(BlockSpectrum[][] bins, PhotonLaw law)
    {
        static double Unclipped(BlockSpectrum[] bin) => bin.Average(block => block.CornerPower / block.UnclippedShare);
        PhotonLaw brighter = LineThrough([.. bins.Skip((bins.Length - 1) / 2).Select(MeanOf)]);
        return Unclipped(bins[^1]) > LeastRise * Unclipped(bins[0]) && brighter.Gain > LeastGainKept * law.Gain;
    }

    private bool BearsOut(BlockSpectrum[] bin, PhotonLaw law)
    {
        BlockSpectrum[] onLine = OnLine(bin, law);
        if (onLine.Length < LeastShareOfBlocks * bin.Length)
            return false;
        double mostFine = MostFineToFinest + (FinePerPhoton * law.PhotonsAt(bin.Average(Light)));
        return OverFinest(onLine, Fine) <= mostFine && OverFinest(onLine, Middle) >= LeastMiddleToFinest;
    }

    private BlockSpectrum[] OnLine(BlockSpectrum[] bin, PhotonLaw law) =>
        Array.FindAll(bin, block => IsOnLine(block, law));

    /// <summary>A block's power is a sample of its coefficients, and in faint light of its few photons.</summary>
    private bool IsOnLine(BlockSpectrum block, PhotonLaw law)
    {
        double photons = Math.Max(1, Side * Side * law.PhotonsAt(Light(block)));
        double chance = Math.Sqrt((2.0 / InBand[Finest].Length) + (1 / photons));
        return Math.Abs(Math.Log(block[Finest] / Expected(block, law))) <= Tolerance + (ChanceSigmas * chance);
    }

    /// <summary>The blocks with little picture in them, and at least half.</summary>
    private BlockSpectrum[] Calmer(BlockSpectrum[] bin, PhotonLaw law)
    {
        double Busyness(BlockSpectrum block) => block[Middle] / Expected(block, law);
        double most = Math.Max(MostMiddleOfCalm, Median(bin.Select(Busyness)));
        return Array.FindAll(bin, block => Busyness(block) <= most);
    }

    /// <summary>A block that is not flat holds a photon at least.</summary>
    private double Expected(BlockSpectrum block, PhotonLaw law) =>
        Math.Max(law.VarianceAt(Light(block)), Square(law.Gain / Side));

    private (double Light, double Power) MedianOf(BlockSpectrum[] bin) =>
        (Median(bin.Select(Light)), Median(bin.Select(block => block[Finest])));

    private (double Light, double Power) MeanOf(BlockSpectrum[] bin) =>
        (bin.Average(Light), bin.Average(block => block[Finest]));

    private double Light(BlockSpectrum block) => block.Site.LightAlong(_axis);
}
