using System.Runtime.CompilerServices;
using static TvDenoise.Imaging.NoiseSpectrum;
using static TvDenoise.Imaging.Statistics;

namespace TvDenoise.Imaging;

/// <summary>
/// Measures the grain of brightness and of colour, and allows for what cameras and JPEG have
/// hidden of it.
/// </summary>
internal sealed class GrainSurvey
{
    /// <summary>Seams this prominent show that the picture has been a JPEG.</summary>
    private const double LeastSeam = 1.1;

    // JPEG drops the noise of calm blocks and keeps that of busy ones, where it cannot be measured. The more it
    // dropped, the more the seams stand out. It hides no more than a few shades, and a few times what is left.
    private const double SeamOfNothingHidden = 1.5;
    private const double MostHiddenShades = 3;
    private const double MostHiddenTimes = 4;

    /// <summary>
    /// Blotches of colour may have this many times the power of the median block, and of a calm
    /// one.
    /// </summary>
    private const double BlotchesToMedian = 1.5;
    private const double BlotchesToCalm = 6;

    private const double CalmQuantile = 0.15;

    /// <summary>
    /// Whatever calm blocks show, colour has no more than this many times the noise power of
    /// brightness.
    /// </summary>
    private const double MostToBrightness = 4;

    /// <summary>
    /// White noise in colour that is weaker than this share of the brightness's is only rounding.
    /// </summary>
    private const double LeastWhiteChroma = 0.1;

    /// <summary>A photograph's shapes have far less power than this in colour, beside that in brightness.</summary>
    private const double LeastColorOfStains = 0.4;

    /// <summary>With this share of a grain's variance borne out, the rest is no cause for a word.</summary>
    private const double AmpleBelief = 0.6;

    private readonly Dictionary<ColorAxis, Grain> _seen = [];
    private readonly BlockSample _sample;
    private readonly ColorAxis _brightnessAxis;
    private readonly Patch[] _calmerHalf;
    private readonly double _seam;

    /// <summary>The share of the variance that was seen in brightness which is taken for noise.</summary>
    private readonly double _belief = 1;

    /// <summary>The grains of red, green and blue, if they are stains.</summary>
    private readonly Grain[]? _stains;

    /// <param name="axes">Brightness first.</param>
    public GrainSurvey(BlockSample sample, ColorAxis[] axes)
    {
        _sample = sample;
        _brightnessAxis = axes[0];
        _calmerHalf = sample.CalmerHalf(_brightnessAxis);
        _seam = JpegGrid.Seam(_calmerHalf, _brightnessAxis);
        _stains = axes.Length > 1 && ColorsGoTheirOwnWay(axes) ? Stains() : null;
        if (_stains is not null)
        {
            Brightness = Grain.Mix(_stains, _brightnessAxis);
            return;
        }

        Grain seen = OfLight(_brightnessAxis);
        var doubt = new Doubt(sample, axes, seen, _seam > LeastSeam);
        _belief = doubt.Belief < 1 ? Math.Max(doubt.Belief, BorneOutByColor(axes, seen)) : 1;
        IsInDoubt = doubt.IsWorthAWord && _belief < AmpleBelief;
        Brightness = seen.Times(_belief);
    }

    public Grain Brightness { get; }

    /// <inheritdoc cref="NoiseModel.IsInDoubt"/>
    public bool IsInDoubt { get; }

    public bool IsCompressed => _seam > LeastSeam && PhotonLevels == 0;

    /// <inheritdoc cref="NoiseModel.IsStained"/>
    public bool IsStained => _stains is not null;

    /// <summary>What one photon adds to a sample, in the file's levels. 0 for other grain.</summary>
    public double PhotonLevels => (_stains ?? [Brightness]).Max(grain => grain.Photons?.Gain ?? 0) / _sample.Level;

    public Grain Along(ColorAxis axis)
    {
        if (axis == _brightnessAxis)
            return Brightness;
        if (_stains is not null)
            return axis.IsChroma ? Grain.Mix(_stains, axis) : _stains[Array.IndexOf(ColorAxis.Separate, axis)];
        if (!axis.IsChroma)
            return OfLight(axis).Times(_belief);
        if (Brightness.Photons is not null && PhotonFinder.Find(_sample, axis) is { } photons)
            return photons;

        // Where JPEG has smoothed the brightness, it has left nothing in calm blocks of colour.
        bool isFlattened = IsCompressed && !Brightness.IsWhite && Brightness.Variance > 0;
        Grain own = isFlattened ? Grain.None : Seen(axis);
        return own.IsWhite && own.Variance > LeastWhiteChroma * Brightness.Variance ? own : Blotches(axis, own);
    }

    /// <summary>
    /// The variance in red, green and blue over their mean, by the steps between rows in the calmer
    /// blocks.
    /// </summary>
    public double[] ColorShares()
    {
        double StepsIn(int color) => _calmerHalf.Sum(block => SquaredSteps(block, color));
        double[] steps = [StepsIn(0), StepsIn(1), StepsIn(2)];
        double mean = steps.Average();
        return Array.ConvertAll(steps, sum => mean > 0 ? sum / mean : 1);
    }

    [MethodImpl(Jit.Hot)]
    private static long SquaredSteps(Patch block, int color)
    {
        long sum = 0;
        for (int y = 1; y < Side; y++)
        {
            ReadOnlySpan<ushort> above = block.Row(color, y - 1);
            ReadOnlySpan<ushort> row = block.Row(color, y);
            for (int x = 0; x < row.Length; x++)
            {
                long step = row[x] - above[x];
                sum += step * step;
            }
        }

        return sum;
    }

    private bool ColorsGoTheirOwnWay(ColorAxis[] axes)
    {
        double Shapes(ColorAxis axis) => _sample.Spectra(axis).Sum(block => block[Coarsest] - block[Finest]);
        return Shapes(axes[1]) + Shapes(axes[2]) > LeastColorOfStains * Shapes(axes[0]);
    }

    /// <returns>Null unless some colour has photon noise.</returns>
    private Grain[]? Stains()
    {
        Grain?[] photons = Array.ConvertAll(ColorAxis.Separate, axis => PhotonFinder.Find(_sample, axis));
        return Array.TrueForAll(photons, grain => grain is null)
            ? null
            : [.. ColorAxis.Separate.Select((axis, color) => photons[color] ?? WithHidden(axis))];
    }

    /// <summary>Texture is smooth in colour. So white noise there is real, and is in brightness too.</summary>
    private double BorneOutByColor(ColorAxis[] axes, Grain brightness)
    {
        Grain[] colors = [.. axes.Skip(1).Select(Seen)];
        double variance = colors.Select(grain => grain.IsWhite ? grain.Variance : 0).DefaultIfEmpty().Min();
        return Math.Min(1, variance / brightness.Variance);
    }

    private Grain Seen(ColorAxis axis) =>
        _seen.TryGetValue(axis, out Grain? known) ? known : _seen[axis] = GrainFinder.Find(_sample, axis);

    private Grain OfLight(ColorAxis axis) => PhotonFinder.Find(_sample, axis) ?? WithHidden(axis);

    private Grain WithHidden(ColorAxis axis)
    {
        Grain seen = Seen(axis);
        if (seen.CoarsePower == 0)
            return seen;
        double mostHidden = Square(MostHiddenShades * _sample.Shade * axis.Length);
        double most = Math.Min(MostHiddenTimes, 1 + (mostHidden / seen.CoarsePower));
        return seen.Times(Math.Clamp(Square(_seam / SeamOfNothingHidden), 1, most));
    }

    /// <summary>
    /// A sensor gives colour as much noise as brightness. Cameras and JPEG blur it into blotches that are too
    /// broad to level off within a block, and flatten it in calm ones. So the usual block is taken for noise,
    /// as far as the noise of brightness bears that out.
    /// </summary>
    private Grain Blotches(ColorAxis axis, Grain own)
    {
        BlockSpectrum[] blocks = _sample.Spectra(axis);
        NoiseSpectrum spectrum = Of(band =>
        {
            double[] powers = Array.ConvertAll(blocks, block => block[band]);
            double power = Math.Min(BlotchesToMedian * Median(powers), Brightness.CoarsePower);
            if (!IsCompressed)
                power = Math.Min(power, BlotchesToCalm * Quantile(powers, CalmQuantile));
            double seen = own.Spectrum[band] * own.MeanLevel;
            return Math.Max(power, Math.Min(seen, MostToBrightness * Brightness.CoarsePower));
        });
        return new Grain(spectrum, NoiseMap.Uniform(1), 1);
    }
}
