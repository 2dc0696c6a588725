using static TvDenoise.Imaging.Statistics;

namespace TvDenoise.Imaging;

/// <summary>
/// The noise of some pages: grain along each colour axis, and perhaps impulses. It holds no
/// pixels.
/// </summary>
internal sealed record NoiseModel(IReadOnlyDictionary<ColorAxis, Grain> Grains, ImpulseNoise? Impulses)
{
    /// <summary>With fewer in a pixel, their noise has a long bright tail.</summary>
    private const double FewPhotons = 5;

    public bool IsColor => Grains.Count > 1;

    public bool IsCompressed { get; init; }

    /// <summary>
    /// Whether red, green and blue are pictures of their own, as a microscope's stains are. They must not mix.
    /// </summary>
    public bool IsStained { get; init; }

    /// <summary>Whether the grain could not be told from texture, so that only a part of it counts.</summary>
    public bool IsInDoubt { get; init; }

    /// <summary>Whether it has so few levels of light that rounding a smooth result could change their mean.</summary>
    public bool IsFaint { get; init; }

    /// <inheritdoc cref="BlockSample.Shade"/>
    public double Shade { get; init; }

    /// <summary>Of the offsets of rows or columns, where white is 255. 0 if there are no bands.</summary>
    public double BandSigma { get; init; }

    public bool HasBands => BandSigma > 0;

    public double VarianceWithBands => Square(Sigma) + Square(BandSigma);

    public ColorMode ColorMode => IsStained ? ColorMode.Separate : ColorMode.Opponent;

    public bool HasPhotons => Grains.Values.Any(grain => grain.Photons is not null);

    public bool HasFewPhotons => Grains.Values.Any(grain => grain.Photons?.PhotonsAt(grain.LitLight) < FewPhotons);

    /// <summary>The variance in each colour over their mean.</summary>
    public IReadOnlyList<double> ColorShares { get; init; } = [1];

    /// <summary>
    /// Of the grain in one sample, as the root mean square over picture and colours, where white is
    /// 255.
    /// </summary>
    public double Sigma => Math.Sqrt(Axes.Average(axis => Grains[axis].Variance));

    /// <summary>Brightness first.</summary>
    public ColorAxis[] Axes => IsColor ? ColorAxis.Opponent : ColorAxis.Grey;

    public Grain Brightness => Grains[Axes[0]];

    public NoiseKind GrainKind => Brightness switch
    {
        _ when Sigma == 0 => NoiseKind.None,
        _ when HasPhotons => NoiseKind.Photons,
        _ when IsCompressed => NoiseKind.Compressed,
        { IsWhite: false } => NoiseKind.Correlated,
        { Varies: true } => NoiseKind.Varying,
        _ => NoiseKind.White,
    };

    /// <summary>For grey, or for red, green and blue.</summary>
    public double[] ChannelSigmas() => [.. ColorShares.Select(share => Sigma * Math.Sqrt(share))];

    /// <summary>
    /// With the sigma that the user knows. Only a spectrum that is not white is kept of what was
    /// measured.
    /// </summary>
    public NoiseModel WithSigma(double sigma) => GrainKind is NoiseKind.Correlated or NoiseKind.Compressed
        ? WithEach((_, grain) => grain.Times(Square(sigma / Sigma)))
        : WithEach((_, _) => Grain.White(Square(sigma)));

    public NoiseModel WithEach(Func<ColorAxis, Grain, Grain> change) =>
        this with { Grains = Grains.ToDictionary(entry => entry.Key, entry => change(entry.Key, entry.Value)) };
}
