using TvDenoise.Solver;

namespace TvDenoise.Imaging;

/// <summary>What was done to one picture.</summary>
/// <remarks>It holds no pixels, so a long batch stays small and survives remoting.</remarks>
public sealed class DenoiseReport : IImageReport
{
    private readonly PageSettings _leading;

    internal DenoiseReport(PageSet pages, DenoiseOptions options, Choices choices, SolveFigures figures)
    {
        _leading = choices.Leading;
        SourcePath = pages.Header.SourcePath;
        Width = pages.FirstInfo.Width;
        Height = pages.FirstInfo.Height;
        Method = options.MethodOptions.Method;
        ColorMode = choices.IsColor ? choices.Settings.ColorMode : null;
        PageSettings = choices.ByPage;
        Energy = figures.Energy;
        Iterations = figures.Iterations;
        IsTextureRestored = figures.IsTextureRestored;

        // What is known of the solver's result says nothing of a restored picture.
        if (IsTextureRestored)
            return;
        IsExact = figures.IsExact;
        ErrorBound = figures.IsExact ? 0 : figures.ErrorBound;
    }

    internal DenoiseReport(StoredReport stored)
    {
        _leading = new PageSettings(stored);
        SourcePath = stored.Text(nameof(SourcePath));
        OutputPath = stored.Text(nameof(OutputPath));
        Width = stored.Required<int>(nameof(Width));
        Height = stored.Required<int>(nameof(Height));
        Method = stored.Required<TvMethod>(nameof(Method));
        ColorMode = stored.Optional<ColorMode>(nameof(ColorMode));
        PageSettings = stored.Has(nameof(PageSettings)) ? [] : null;
        Energy = stored.Required<double>(nameof(Energy));
        IsExact = stored.Required<bool>(nameof(IsExact));
        ErrorBound = stored.Optional<double>(nameof(ErrorBound));
        Iterations = stored.Required<int>(nameof(Iterations));
        SolveTime = stored.Required<TimeSpan>(nameof(SolveTime));

        // Version 1.0.0 on another machine sends neither.
        IsTextureRestored = stored.Optional<bool>(nameof(IsTextureRestored)) ?? false;
        IsUnchanged = stored.Optional<bool>(nameof(IsUnchanged)) ?? false;
    }

    /// <inheritdoc/>
    public string? SourcePath { get; }

    /// <inheritdoc/>
    public string? OutputPath { get; private set; }

    /// <summary>Of the first page.</summary>
    public int Width { get; }

    /// <summary>Of the first page.</summary>
    public int Height { get; }

    /// <summary>The data term.</summary>
    public FidelityKind Fidelity => _leading.Fidelity;

    /// <summary>The algorithm.</summary>
    public TvMethod Method { get; }

    /// <summary>The weight of the total variation.</summary>
    public double Beta => _leading.Beta;

    /// <summary>Null unless colour was solved in the opponent space.</summary>
    public double? ChromaBeta => _leading.ChromaBeta;

    /// <summary>Null for a grey picture.</summary>
    public ColorMode? ColorMode { get; }

    /// <summary>Null unless the fidelity has one.</summary>
    public double? Threshold => _leading.Threshold;

    /// <summary>The kind of noise that was found; null when Beta was given.</summary>
    public NoiseKind? Noise => _leading.Noise;

    /// <summary>The noise that Beta was chosen for; null when Beta was given.</summary>
    public double? NoiseSigma => _leading.NoiseSigma;

    /// <summary>
    /// Null unless the pages have different settings. Then it has those of each page,
    /// and the report's own are the noisiest page's.
    /// </summary>
    public IReadOnlyList<PageSettings>? PageSettings { get; }

    /// <summary>The energy of the picture that was returned.</summary>
    public double Energy { get; }

    /// <summary>True only when every plane was proved to be a minimiser.</summary>
    public bool IsExact { get; }

    /// <summary>Whether texture was taken back, so that the picture is no longer the minimiser.</summary>
    public bool IsTextureRestored { get; }

    /// <inheritdoc/>
    public bool IsUnchanged { get; internal init; }

    /// <summary>
    /// RMS distance from the minimiser, where white is 255: 0 when exact,
    /// and null when the method gives no bound.
    /// </summary>
    public double? ErrorBound { get; }

    /// <summary>Sweeps, cuts, steps or tours, as the method counts: the most of any plane.</summary>
    public int Iterations { get; }

    /// <summary>The time in which some page's settings were being chosen, or it was being solved.</summary>
    public TimeSpan SolveTime { get; internal init; }

    void IImageReport.SetOutputPath(string path) => OutputPath = path;

    internal PageSettings SettingsOf(int page) => PageSettings?.ElementAtOrDefault(page) ?? _leading;
}
