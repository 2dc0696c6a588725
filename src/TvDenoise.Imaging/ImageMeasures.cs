using TvDenoise.Solver;

namespace TvDenoise.Imaging;

/// <summary>Measures of a picture. They read an open file a few pages at a time.</summary>
/// <remarks>A picture or options that cannot be worked with end in a <see cref="TvException"/>.</remarks>
public static class ImageMeasures
{
    /// <summary>Finds the noise, and the settings that denoising would choose for it.</summary>
    public static NoiseMeasurement MeasureNoise(this IPageSource source, WorkContext? context = null) =>
        WorkContext.Run(context, MemoryNeed.ToStream(source), work =>
            new NoiseMeasurement(source.Open(work.Workers), work));

    /// <summary>Scores a picture against the true one.</summary>
    public static ImageComparison CompareWith(
        this IPageSource source, IPageSource reference, WorkContext? context = null) =>
        WorkContext.Run(context, MemoryNeed.ToStream(source, reference), work =>
            new ImageComparison(source.Open(work.Workers), reference.Open(work.Workers), work));

    /// <summary>Measures what denoising took away.</summary>
    /// <param name="result">The denoised picture.</param>
    /// <param name="noisy">By default, the picture that the result came from.</param>
    /// <param name="scale">The factor on the difference in <see cref="MethodNoise.Image"/>.</param>
    /// <param name="context">Threads, cancellation and listeners.</param>
    public static MethodNoise MeasureMethodNoise(
        this IPageSource result,
        IPageSource? noisy = null,
        double scale = MethodNoise.DefaultScale,
        WorkContext? context = null)
    {
        OptionRules.RequirePositive(scale, "Scale");
        IPageSource before = NoisyOf(result, noisy);
        return WorkContext.Run(context, MemoryNeed.ToStream(result, before), work =>
            new MethodNoise(result, before, scale, work));
    }

    /// <summary>Computes the energy of a picture as a denoised version of another.</summary>
    /// <param name="result">The denoised picture.</param>
    /// <param name="noisy">By default, the picture that the result came from.</param>
    /// <param name="options">The energy. By default, the one that the result was solved for.</param>
    /// <param name="context">Threads, cancellation and listeners.</param>
    public static EnergyMeasurement MeasureEnergy(
        this IPageSource result,
        IPageSource? noisy = null,
        DenoiseOptions? options = null,
        WorkContext? context = null)
    {
        IPageSource before = NoisyOf(result, noisy);
        Origin? origin = options is null ? (result as TvImage)?.Origin : null;
        options ??= origin?.Options;
        OptionRules.Refuse(options is null, "It is not a denoised picture, so its energy needs `Beta`.");
        options.Validate();

        // No method runs, so none of their graphs is needed.
        DenoiseOptions planes = options with { Method = TvMethod.Exact, RestoreTexture = false };
        MemoryNeed need = DenoisingMemory.Require(before, planes, keepsResult: false);
        return WorkContext.Run(context, need, work => new EnergyMeasurement(
            result.Open(work.Workers), before.Open(work.Workers), options, origin?.Settings, work));
    }

    /// <summary>The noisy picture that was given, or else the one that the result remembers.</summary>
    internal static IPageSource NoisyOf(IPageSource result, IPageSource? given)
    {
        IPageSource? noisy = given ?? (result as TvImage)?.Origin?.Noisy;
        OptionRules.Refuse(
            noisy is null,
            "It does not remember what it was denoised from, so it needs the noisy picture as `Reference`.");
        return noisy;
    }
}
