namespace TvDenoise.Imaging;

/// <summary>Measures the noise of some pages: their impulses, and the grain between those.</summary>
internal sealed class NoiseSurvey
{
    /// <summary>Grain under this many levels is the file's own rounding, or would be lost in it.</summary>
    private const double LeastLevels = 0.6;

    /// <summary>
    /// Impulses with less than this share of the grain's power make no difference, or are its own
    /// tail.
    /// </summary>
    private const double LeastShareOfGrain = 0.1;

    /// <summary>Rarer dots with no grain around them are as likely to be the picture's own.</summary>
    private const double LeastRateWithoutGrain = 1e-4;

    private const double VisibleShades = 4;

    /// <summary>From this rate on, impulses rule the spectrum of most blocks.</summary>
    private const double DenseRate = 0.02;

    /// <summary>Under this mean, half a level of rounding is more of the light than may be changed.</summary>
    private const double FaintLevels = 0.5 / LightKeeping.MostChanged;

    /// <summary>Stripes of more sigmas than this, beside the grain, may be the picture's own.</summary>
    private const double MostSigmasOfBands = 1.5;

    private readonly IReadOnlyList<QuantizedPage> _originals;

    /// <param name="pages">Of one size and sample type.</param>
    /// <param name="separateColors">Whether red, green and blue are measured too.</param>
    public NoiseSurvey(IReadOnlyList<QuantizedPage> pages, bool separateColors, Workers workers)
    {
        Pages = [.. pages.Select(page => Banding.TakeOff(page, workers))];
        _originals = pages;
        bool isColor = Pages[0].Page.IsColor;
        ColorAxis[] axes = ColorAxis.For(Pages[0].Page, ColorMode.Opponent);

        Blocks = new BlockSample(Pages, null, workers);
        var grain = new GrainSurvey(Blocks, axes);
        ImpulseNoise? impulses = ImpulseFinder.Find(Pages, grain.PhotonLevels, workers);
        if (impulses is not null && !AreReal(impulses, grain.Brightness, axes[0]))
            impulses = null;
        if (impulses is not null)
        {
            Blocks = new BlockSample(Pages, impulses, workers);
            grain = new GrainSurvey(Blocks, axes);
        }

        bool needsColors = isColor && (separateColors || grain.IsStained);
        IEnumerable<ColorAxis> measured = needsColors ? axes.Concat(ColorAxis.Separate) : axes;
        Model = new NoiseModel(measured.ToDictionary(axis => axis, grain.Along), impulses)
        {
            IsCompressed = grain.IsCompressed,
            IsInDoubt = grain.IsInDoubt,
            IsStained = grain.IsStained,
            IsFaint = grain.Brightness.IsWhite && Blocks.MeanBrightness < FaintLevels * Blocks.Level,
            Shade = Blocks.Shade,
            BandSigma = pages.Except(Pages).Select(Banding.Sigma).DefaultIfEmpty().Max(),
            ColorShares = isColor ? grain.ColorShares() : [1],
        };

        bool isRounding = Model.Sigma < LeastLevels * Blocks.Level && !Model.HasPhotons;

        // Stripes of the picture are never taken off cleanly, and what is left of them is not white.
        bool isLeftOfStripes = HasStripes && !grain.Brightness.IsWhite;
        if (isRounding || isLeftOfStripes || impulses is { AreSpecks: true })
            Model = Model.WithEach((_, _) => Grain.None);
    }

    /// <summary>Without their bands.</summary>
    public IReadOnlyList<QuantizedPage> Pages { get; }

    public BlockSample Blocks { get; }

    public NoiseModel Model { get; }

    /// <summary>Whether the grain is strong enough to see, and so needs more than L1 does for it.</summary>
    public bool HasVisibleGrain => Model.Sigma >= VisibleShades * Blocks.Shade;

    private bool HasStripes => Model.BandSigma > MostSigmasOfBands * Model.Sigma;

    /// <summary>The page of a block as settings are tried on it: with its stripes, if they are strong.</summary>
    public QuantizedPage PageToTry(Patch block) =>
        HasStripes ? _originals[Pages.ToList().IndexOf(block.Source)] : block.Source;

    private bool AreReal(ImpulseNoise impulses, Grain grain, ColorAxis axis)
    {
        // Dense impulses leave too few calm places to tell them from hatching or dithering by their company.
        BlockSpectrum[] blocks = Blocks.Spectra(axis);
        if (impulses.Rate >= DenseRate)
            return blocks.Count(block => block.HasRandomWaves) >= blocks.Length / 2;
        bool hasGrain = grain.Variance >= Statistics.Square(LeastLevels * Blocks.Level);
        return hasGrain
            ? impulses.Power >= LeastShareOfGrain * grain.Variance
            : impulses.Rate >= LeastRateWithoutGrain;
    }
}
