using static System.FormattableString;

namespace TvDenoise.Imaging;

/// <summary>The noise that was found on one page, and the settings for it.</summary>
public sealed class PageSettings
{
    internal PageSettings(int number, Settings settings, PageInfo page)
    {
        bool hasChroma = page.IsColor && settings.ColorMode == ColorMode.Opponent;
        Page = number + 1;
        Noise = settings.Noise;
        NoiseSigma = settings.NoiseSigma;
        Fidelity = settings.Fidelity;
        Beta = settings.Beta;
        ChromaBeta = hasChroma ? settings.ChromaBeta : null;
        Threshold = settings.Threshold;
    }

    internal PageSettings(StoredReport stored)
    {
        Noise = stored.Optional<NoiseKind>(nameof(Noise));
        NoiseSigma = stored.Optional<double>(nameof(NoiseSigma));
        Fidelity = stored.Required<FidelityKind>(nameof(Fidelity));
        Beta = stored.Required<double>(nameof(Beta));
        ChromaBeta = stored.Optional<double>(nameof(ChromaBeta));
        Threshold = stored.Optional<double>(nameof(Threshold));
    }

    /// <summary>Counted from 1.</summary>
    public int Page { get; }

    /// <inheritdoc cref="DenoiseReport.Noise"/>
    public NoiseKind? Noise { get; }

    /// <inheritdoc cref="DenoiseReport.NoiseSigma"/>
    public double? NoiseSigma { get; }

    /// <inheritdoc cref="DenoiseReport.Fidelity"/>
    public FidelityKind Fidelity { get; }

    /// <inheritdoc cref="DenoiseReport.Beta"/>
    public double Beta { get; }

    /// <inheritdoc cref="DenoiseReport.ChromaBeta"/>
    public double? ChromaBeta { get; }

    /// <inheritdoc cref="DenoiseReport.Threshold"/>
    public double? Threshold { get; }

    /// <summary>One line with all the settings, which is what is left of them after remoting.</summary>
    public override string ToString()
    {
        string noise = Noise is null ? "" : $"{Noise}, ";
        string chroma = ChromaBeta is null ? "" : Invariant($", ChromaBeta {ChromaBeta}");
        string threshold = Threshold is null ? "" : Invariant($", Threshold {Threshold}");
        return Invariant($"Page {Page}: {noise}{Fidelity}, Beta {Beta}{chroma}{threshold}");
    }

    /// <summary>Whether these settings say all that there is to say of another page.</summary>
    internal bool Covers(PageSettings other) =>
        other.Noise == Noise
        && other.Fidelity == Fidelity
        && other.Beta == Beta
        && other.Threshold == Threshold
        && (other.ChromaBeta is null || other.ChromaBeta == ChromaBeta);
}
