using static TvDenoise.Imaging.NoiseSpectrum;
using static TvDenoise.Imaging.Statistics;

namespace TvDenoise.Imaging;

/// <summary>
/// Weighs the evidence that a grain of brightness is the picture's own texture. In one block the two can look
/// alike. But noise lies over all of a picture and all its colours, has no direction, and is bounded by its camera.
/// </summary>
/// <remarks>Each sign adds to one sum. docs/choosing.md lists them.</remarks>
internal sealed class Doubt
{
    /// <summary>From this sum on, grain cannot be told from texture.</summary>
    private const double Doubtful = 1;

    /// <summary>From this sum on, it is texture.</summary>
    private const double Decisive = 2;

    // Texture that is fainter than this would not be missed. JPEG has taken the faintest already.
    private const double HarmlessShades = 2.5;
    private const double HarmlessShadesInJpeg = 3.5;

    /// <summary>Up to here reaches the noise of ordinary JPEGs, which compression has made patchy.</summary>
    private const double OrdinaryShades = 4.8;

    // What is still taken for noise: in doubt, and when it is texture.
    private const double ShareInDoubt = 0.5;
    private const double MostShadesInDoubt = 4;
    private const double ShadesUnderTexture = 1.5;

    /// <summary>A block with no more than this many times the grain shows little else.</summary>
    private const double MostOfWitness = 2.3;

    /// <summary>No block of real noise has less than this share of what the map gives it.</summary>
    private const double LeastByChance = 0.6;

    /// <summary>Even the smallest sensors have less noise at ISO 100. It grows with the root of the ISO.</summary>
    private const double ShadesAtIso100 = 2.5;

    private const double LeastUnclipped = 0.9;
    private const int FewestBlocks = 30;

    // Each sign's measure, where it starts to count, and where it counts in full.
    private static readonly Sign NoCalmPlace = new(From: 1.7, To: 2.5, Weight: 1);
    private static readonly Sign NoCalmPlaceInJpeg = new(From: 2.5, To: 4, Weight: 1);
    private static readonly Sign CalmerPlaces = new(From: 0.5, To: 0.1, Weight: 0.5, Least: -0.4);
    private static readonly Sign FollowsOutlines = new(From: 0.05, To: 0.12, Weight: 0.5);
    private static readonly Sign WhiteWithoutColor = new(From: 0.45, To: 0.15, Weight: 0.75);
    private static readonly Sign CoarseWithoutColor = new(From: 0.2, To: 0.05, Weight: 1);
    private static readonly Sign WhiteAndAligned = new(From: 0.15, To: 0.25, Weight: 0.6);
    private static readonly Sign CoarseAndAligned = new(From: 0.22, To: 0.4, Weight: 1);
    private static readonly Sign CoarseAndStrong = new(From: 8, To: 16, Weight: 1);
    private static readonly Sign BeyondOrdinary = new(From: HarmlessShadesInJpeg, To: OrdinaryShades, Weight: 1);
    private static readonly Sign OctavesOverIso = new(From: 0, To: 2, Weight: 1, Least: -0.5);

    /// <summary>A JPEG has little noise left to gain by, and its texture to lose. So it eases off early.</summary>
    private static readonly Sign EaseOffJpeg = new(From: 0.5, To: Doubtful, Weight: 1 - ShareInDoubt);

    private readonly BlockSample _sample;
    private readonly ColorAxis[] _axes;
    private readonly Grain _grain;
    private readonly bool _isCompressed;
    private readonly double _shades;
    private readonly Place[] _places;
    private readonly double _sum;

    /// <param name="axes">Brightness first.</param>
    public Doubt(BlockSample sample, ColorAxis[] axes, Grain grain, bool isCompressed)
    {
        _sample = sample;
        _axes = axes;
        _grain = grain;
        _isCompressed = isCompressed;
        _shades = Math.Sqrt(grain.Variance) / (sample.Shade * axes[0].Length);
        bool isHarmless = _shades < (isCompressed ? HarmlessShadesInJpeg : HarmlessShades);
        _places = isHarmless || grain.Photons is not null ? [] : Places();
        if (!_places.Any(place => place.Claimed > 0))
            return;
        _sum = (isCompressed ? NoCalmPlaceInJpeg : NoCalmPlace).Of(CalmestOverClaimed());
        if (sample.Blocks[0].Source.Page.Iso is { } iso)
            _sum += OctavesOverIso.Of(Math.Log(_shades / (ShadesAtIso100 * Math.Sqrt(iso / 100.0)), 2));
        _sum += BeyondOrdinary.Of(_shades) * Math.Max(0, UnlikeNoise());
    }

    /// <summary>The share of the grain's variance that is still taken for noise.</summary>
    public double Belief => _sum switch
    {
        < Doubtful => _isCompressed ? Square(1 - EaseOffJpeg.Of(_sum)) : 1,
        < Decisive => Square(Math.Min(ShareInDoubt, MostShadesInDoubt / _shades)),
        _ => Square(ShadesUnderTexture / _shades),
    };

    /// <summary>Whether the user should look: the grain is plain to see, and may be either.</summary>
    public bool IsWorthAWord => _sum is >= Doubtful and < Decisive && _shades >= OrdinaryShades;

    private Place[] Places()
    {
        BlockSpectrum[] blocks = _sample.Spectra(_axes[0]);
        double unit = _grain.Spectrum.Mean(Finest, Middle);
        Place[] all =
        [
            .. blocks.Select((block, index) =>
                new Place(index, block, block.Mean(Finest, Middle) / unit, _grain.Map.At(block.Site))),
        ];
        Place[] unclipped = Array.FindAll(all, place => place.Block.UnclippedShare > LeastUnclipped);
        return unclipped.Length >= FewestBlocks ? unclipped : all;
    }

    private double UnlikeNoise()
    {
        double sum = CalmerPlaces.Of(CalmestOverMean());
        sum += _grain.IsWhite
            ? FollowsOutlines.Of(ShareBelowClaimed()) + WhiteAndAligned.Of(Alignment())
            : CoarseAndStrong.Of(_shades) + CoarseAndAligned.Of(Alignment());

        // Grey that is stored as colour says nothing.
        if (_axes.Skip(1).Any(axis => _sample.Spectra(axis).Any(block => block.Variance > 0)))
            sum += (_grain.IsWhite ? WhiteWithoutColor : CoarseWithoutColor).Of(ColorOverClaimed());
        return sum;
    }

    /// <summary>Near 1 when the grain is seen alone somewhere, and more when it was only inferred.</summary>
    private double CalmestOverClaimed() =>
        Quantile(from place in _places where place.Claimed > 0 select place.Seen / place.Claimed, 0.1);

    /// <summary>Near 0 when some part, such as the sky, has none of the grain.</summary>
    private double CalmestOverMean() => Quantile(_places.Select(place => place.Seen), 0.03) / _grain.MeanLevel;

    /// <summary>Where grain stops at an outline, no smooth map fits it.</summary>
    private double ShareBelowClaimed() =>
        _places.Where(place => place.Seen < LeastByChance * place.Claimed).Sum(place => place.Claimed)
        / _places.Sum(place => place.Claimed);

    private double Alignment()
    {
        Place[] witnesses = Array.FindAll(_places, place => place.Seen < MostOfWitness * place.Claimed);
        return WeightedMedian(
            Array.ConvertAll(witnesses, place => place.Block.Alignment(_axes[0])),
            Array.ConvertAll(witnesses, place => place.Claimed));
    }

    /// <summary>In the coarse band, which JPEG leaves of colour.</summary>
    private double ColorOverClaimed()
    {
        BlockSpectrum[] first = _sample.Spectra(_axes[1]);
        BlockSpectrum[] second = _sample.Spectra(_axes[2]);
        double Color(Place place) => (first[place.Index][Coarse] + second[place.Index][Coarse]) / 2;
        var ratios = from place in _places where place.Claimed > 0 select Color(place) / place.Claimed;
        return Median(ratios) / _grain.Spectrum[Coarse];
    }

    /// <param name="Seen">How many times the grain's spectrum the block holds.</param>
    /// <param name="Claimed">How many times the grain's map gives it.</param>
    private sealed record Place(int Index, BlockSpectrum Block, double Seen, double Claimed);

    /// <param name="Least">Below 0 for a sign whose absence speaks for noise.</param>
    private sealed record Sign(double From, double To, double Weight, double Least = 0)
    {
        public double Of(double measure) => Math.Clamp(Weight * (measure - From) / (To - From), Least, Weight);
    }
}
