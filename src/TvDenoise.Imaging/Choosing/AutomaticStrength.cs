namespace TvDenoise.Imaging;

/// <summary>
/// Turns measured noise into a fidelity, Betas and a threshold. docs/choosing.md gives the
/// rules in words.
/// </summary>
internal sealed class AutomaticStrength
{
    /// <summary>A mask's holes are filled only if Beta is above 0, however clean the rest is.</summary>
    private const double LeastToFill = 0.01;

    /// <summary>Impulses on grain are hot pixels below this rate.</summary>
    private const double MostHotPixels = 0.004;

    /// <summary>L1 meets grain with this much more Beta for each shade of sigma.</summary>
    private const double L1PerShade = 1.0 / 30;

    private const double MostL1 = 1.3;

    /// <summary>Huber's straight tails pull less than L2 does, so it needs less Beta.</summary>
    private const double HuberFactor = 0.8;

    private const string ImpulsesLeft =
        "It has specks, but removing them would also remove dots or thin strokes of the picture, "
        + "so they were left. `Fidelity` L1 removes them all the same.";

    private const string TextureInDoubt =
        "Its grain cannot be told from fine texture, so only a part of it was removed. "
        + "Look at the result. If noise is left, give `Sigma` or raise `Strength`.";

    private readonly DenoiseOptions _options;
    private readonly ColorMode _mode;
    private readonly NoiseSurvey _survey;
    private readonly Workers _workers;
    private readonly Tile[] _tiles;
    private readonly List<string> _warnings = [];

    /// <summary>The Beta under L1 that removes the impulses, if they are to go.</summary>
    private readonly double? _impulseBeta;

    public AutomaticStrength(DenoiseOptions options, ColorMode mode, NoiseSurvey survey, Workers workers)
    {
        _options = options;
        _mode = mode;
        _survey = survey;
        _workers = workers;
        _tiles = TileSample.Pick(survey);
        Model = AsTold(survey.Model);
        _impulseBeta = ChooseImpulseBeta();
        Fidelity = options.Fidelity ?? ChooseFidelity();

        ChooseBetas();
        if (Model.IsInDoubt && (options.Sigma ?? options.Gain) is null)
            _warnings.Add(TextureInDoubt);
        Beta = Math.Max(Beta, options.Mask is null ? 0 : LeastToFill);
        ChromaBeta = Math.Max(ChromaBeta, options.Mask is null ? 0 : LeastToFill);
    }

    public NoiseModel Model { get; }

    public FidelityKind Fidelity { get; }

    public double Beta { get; private set; }

    public double ChromaBeta { get; private set; }

    /// <summary>For Huber, when it is to remove impulses.</summary>
    public double? Threshold { get; private set; }

    public IReadOnlyList<string> Warnings => _warnings;

    public NoiseKind Kind => Model.Impulses switch
    {
        null => Model.GrainKind,
        { AreSpecks: true } => NoiseKind.Specks,
        _ when HasHotPixels => NoiseKind.HotPixels,
        _ => NoiseKind.Impulses,
    };

    private bool HasHotPixels => _survey.Model.Sigma > 0 && Model.Impulses?.Rate < MostHotPixels;

    private bool HasChroma => Model.IsColor && _mode == ColorMode.Opponent;

    /// <summary>Restored texture keeps the light by itself, and a depth has levels of its own.</summary>
    private bool RoundsLight => Model.IsFaint
        && !HasChroma
        && Fidelity == FidelityKind.L2
        && _options is { Depth: null, RestoreTexture: false };

    /// <summary>The brightness where the noise is.</summary>
    private double LitLight
    {
        get
        {
            Grain strongest = Model.Grains.Values.OrderBy(grain => grain.Photons is null ? 0 : grain.Variance).Last();
            double light = strongest.Photons is null ? _survey.Blocks.MeanBrightness : strongest.LitLight;
            return Math.Max(light, _survey.Blocks.Level);
        }
    }

    private NoiseModel AsTold(NoiseModel measured)
    {
        if (_options.Sigma is { } sigma)
            return measured.WithSigma(sigma);
        if (_options.Gain is not { } gain)
            return measured;
        var law = new PhotonLaw(gain * _survey.Blocks.Level, Dark: 0);
        Grain Along(ColorAxis axis, Grain _) => Grain.OfPhotons(law, NoiseSpectrum.White, _survey.Blocks, axis);
        return measured.WithEach(Along) with { IsCompressed = false };
    }

    private double? ChooseImpulseBeta()
    {
        if (_options.Fidelity is not null)
            return ImpulseRemoval.UsualBeta(_survey);
        if (Model.Impulses is null || _options.MethodOptions.IsContinuous)
            return null;
        double? beta = ImpulseRemoval.HarmlessBeta(_survey, _tiles, _workers);
        if (beta is null)
            _warnings.Add(ImpulsesLeft);
        return beta;
    }

    private FidelityKind ChooseFidelity()
    {
        if (_impulseBeta is null)
            return FidelityKind.L2;
        return _survey.HasVisibleGrain || HasHotPixels ? FidelityKind.Huber : FidelityKind.L1;
    }

    private void ChooseBetas()
    {
        if (Fidelity == FidelityKind.L1)
            Beta = ChromaBeta = ForL1();
        else
            SearchUnderL2();

        if (Fidelity == FidelityKind.Huber)
            FitToHuber();

        // Near a value v, the Poisson fidelity is L2 over 2v.
        if (Fidelity == FidelityKind.Poisson && Beta > 0)
            Beta = ChromaBeta = Beta / (2 * LitLight);
        double factor = StencilFactor.Of(_options, couplesColors: _mode == ColorMode.Coupled && Model.IsColor);
        Beta *= factor;
        ChromaBeta *= factor;
    }

    private double ForL1()
    {
        if (_options.Fidelity is null)
            return _impulseBeta!.Value;
        double shades = Model.Sigma / _survey.Blocks.Shade;
        double forGrain = Math.Min(ImpulseRemoval.KeepsAll + (shades * L1PerShade), MostL1);
        return Math.Max(_impulseBeta ?? ImpulseRemoval.RemovesOne, forGrain);
    }

    private void SearchUnderL2()
    {
        ColorAxis[] axes = Model.IsColor && !HasChroma ? ColorsInUse() : Model.Axes;
        Beta = ChromaBeta = BetaSearch.Find(_tiles, HasChroma ? [axes[0]] : axes, Model, _workers);
        if (RoundsLight && Beta > 0)
            KeepLight(axes);
        if (!HasChroma)
            return;

        // JPEG leaves colour in blocks that cannot be measured as noise, and no fine colour to lose.
        bool isMeasured = !Model.IsCompressed || Model.Grains[axes[1]].IsWhite;
        ChromaBeta = isMeasured ? BetaSearch.Find(_tiles, [axes[1], axes[2]], Model, _workers) : 0;
        if (Model.IsCompressed)
            ChromaBeta = Math.Max(ChromaBeta, Settings.ChromaFactor * Beta);
    }

    private void KeepLight(ColorAxis[] axes)
    {
        double best = Beta;
        Beta = ChromaBeta = LightKeeping.Lower(best, _survey.Pages[_survey.Pages.Count / 2], axes, _workers);
        if (Beta < LightKeeping.AmpleShareOfBeta * best)
            _warnings.Add(LightKeeping.NoiseLeft);
    }

    /// <summary>A colour that no stain uses is constant, and has no say.</summary>
    private ColorAxis[] ColorsInUse()
    {
        bool IsInUse(ColorAxis axis) => _survey.Blocks.Spectra(axis).Any(block => block.Variance > 0);
        return [.. ColorAxis.Separate.Where(IsInUse).DefaultIfEmpty(ColorAxis.Separate[0])];
    }

    /// <summary>Far from the data, Huber is L1 with a Beta of Beta over twice the threshold.</summary>
    private void FitToHuber()
    {
        Beta *= HuberFactor;
        ChromaBeta *= HuberFactor;
        if (_impulseBeta is not { } underL1)
            return;
        Beta = Math.Max(Beta, _survey.Blocks.Level);
        if (_options.Threshold is { } given)
            Beta = Math.Max(Beta, 2 * underL1 * Math.Min(given, 2 * Beta));
        Threshold = Beta / (2 * underL1);

        // Colour must lose its impulses too, and no more than small clumps with them.
        ChromaBeta = Math.Clamp(ChromaBeta, Beta, 2 * Beta);
    }
}
