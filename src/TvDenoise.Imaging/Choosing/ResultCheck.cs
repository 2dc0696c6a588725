using System.Runtime.CompilerServices;

namespace TvDenoise.Imaging;

/// <summary>What is wrong with a finished result.</summary>
/// <param name="WantsLess">Whether a lower Beta would mend it.</param>
internal sealed record Flaw(string Warning, bool WantsLess);

/// <summary>
/// Sets a finished result against the noise that was measured. Beta was tried on tiles of some pages,
/// which may have missed what the rest holds.
/// </summary>
internal static class ResultCheck
{
    /// <summary>A good result removes about the noise. This many times its variance is the picture.</summary>
    private const double MostRemoved = 3;

    /// <summary>Fainter bands cannot be seen.</summary>
    private const double VisibleBandShades = 0.7;

    private const int Samples = 1 << 15;

    private static readonly Flaw Overdone = new(
        "Far more was removed than the noise that was measured, so detail may have gone. "
        + "Look at the result, and lower `Strength` if it has.",
        WantsLess: true);

    private static readonly Flaw LightRounded = new(LightKeeping.LightRounded, WantsLess: true);

    private static readonly Flaw LightDimmed = new(
        "The Poisson fidelity took over 2% of its mean light. Leave out `Fidelity` to keep the light.",
        WantsLess: false);

    private static readonly Flaw BandsLeft = new(
        "It has bands along its rows or columns. The grain was removed, and some of the bands are left.",
        WantsLess: false);

    public static IEnumerable<Flaw> Flaws(DenoiseOptions options, Settings settings, QuantizedPage noisy, Page result)
    {
        bool isOurs = options is { Beta: null, Mask: null } && options.MethodOptions.IsExact;
        if (!isOurs || settings is not { Beta: > 0, Model: { Sigma: > 0 } model })
            yield break;
        if (model.HasBands && Banding.Sigma(new QuantizedPage(result)) > VisibleBandShades * model.Shade)
            yield return BandsLeft;
        if (settings.Fidelity == FidelityKind.Poisson && LightKeeping.HasChanged(noisy, result))
            yield return LightDimmed;

        // Only a choice that was left wholly to us is mended. Impulses have a trial of their own.
        bool isWhollyOurs = options is { Strength: null, Sigma: null, Fidelity: null, Depth: null };
        if (!isWhollyOurs || settings.Fidelity != FidelityKind.L2)
            yield break;
        if (model.IsFaint && LightKeeping.HasChanged(noisy, result))
            yield return LightRounded;
        if (MeanSquareRemoved(noisy.Page, result) > MostRemoved * model.VarianceWithBands)
            yield return Overdone;
    }

    [MethodImpl(Jit.Hot)]
    private static double MeanSquareRemoved(Page noisy, Page result)
    {
        var random = new SplitMix(0);
        double sum = 0;
        for (int sample = 0; sample < Samples; sample++)
        {
            int pixel = (int)((sample + random.Next()) * noisy.PixelCount / Samples);
            int color = sample % noisy.Colors.Length;
            sum += Statistics.Square(Difference.At(noisy, result, color, Math.Min(pixel, noisy.PixelCount - 1)));
        }

        return sum / Samples;
    }
}
