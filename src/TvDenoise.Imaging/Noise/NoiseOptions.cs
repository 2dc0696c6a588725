namespace TvDenoise.Imaging;

/// <summary>The noise to add to a picture. Values are on the scale where white is 255.</summary>
public sealed record NoiseOptions
{
    private const double DefaultSigma = 20;
    private const double DefaultAmount = 0.05;
    private const double DefaultPeak = 30;

    /// <summary>By default Gaussian, or what <see cref="Amount"/> or <see cref="Peak"/> implies.</summary>
    public NoiseType? Type { get; init; }

    /// <summary>The standard deviation of Gaussian or Laplace noise; 20 by default.</summary>
    public double? Sigma { get; init; }

    /// <summary>The share of the pixels that salt and pepper hit; 0.05 by default.</summary>
    public double? Amount { get; init; }

    /// <summary>The mean number of photons at white, for Poisson noise; 30 by default.</summary>
    public double? Peak { get; init; }

    /// <summary>With a seed, the noise is the same on every run.</summary>
    public int? Seed { get; init; }

    internal NoiseType ImpliedType => this switch
    {
        { Type: { } given } => given,
        { Amount: not null } => NoiseType.SaltAndPepper,
        { Peak: not null } => NoiseType.Poisson,
        _ => NoiseType.Gaussian,
    };

    internal double Level => ImpliedType switch
    {
        NoiseType.SaltAndPepper => Amount ?? DefaultAmount,
        NoiseType.Poisson => Peak ?? DefaultPeak,
        _ => Sigma ?? DefaultSigma,
    };

    /// <inheritdoc cref="DenoiseOptions.Validate"/>
    public void Validate()
    {
        OptionRules.RequireDefined(Type, nameof(Type));
        OptionRules.RequireNotNegative(Sigma, nameof(Sigma));
        OptionRules.RequirePositive(Peak, nameof(Peak));
        OptionRules.Refuse(
            Amount is not (null or (>= 0 and <= 1)),
            "`Amount` is a share of the pixels, from 0 to 1.");
        bool levelSuitsType = ImpliedType switch
        {
            NoiseType.SaltAndPepper => Sigma is null && Peak is null,
            NoiseType.Poisson => Sigma is null && Amount is null,
            _ => Amount is null && Peak is null,
        };
        OptionRules.Refuse(
            !levelSuitsType,
            "Use `Sigma` with Gaussian or Laplace noise, `Amount` with SaltAndPepper, "
            + "and `Peak` with Poisson.");
    }
}
