using System.Runtime.CompilerServices;

namespace TvDenoise.Imaging;

/// <summary>
/// Sets a finished result against the noise that was measured. Beta was tried on tiles of some pages,
/// which may have missed what the rest holds.
/// </summary>
internal static class ResultCheck
{
    public const string Warning =
        "Far more was removed than the noise that was measured, so detail may have gone. "
        + "Look at the result, and lower `Strength` if it has.";

    /// <summary>A good result removes about the noise. This many times its variance is the picture.</summary>
    private const double MostRemoved = 3;

    private const int Samples = 1 << 15;

    /// <summary>Only a choice that was left wholly to us is checked. Impulses have a trial of their own.</summary>
    public static bool Applies(DenoiseOptions options, Settings settings) =>
        options is { Beta: null, Strength: null, Sigma: null, Fidelity: null, Mask: null, Depth: null }
        && options.MethodOptions.IsExact
        && settings is { Fidelity: FidelityKind.L2, NoiseSigma: > 0 };

    [MethodImpl(Jit.Hot)]
    public static bool RemovedFarTooMuch(Page noisy, Page result, double sigma)
    {
        var random = new SplitMix(0);
        double sum = 0;
        for (int sample = 0; sample < Samples; sample++)
        {
            int pixel = (int)((sample + random.Next()) * noisy.PixelCount / Samples);
            int color = sample % noisy.Colors.Length;
            sum += Statistics.Square(Difference.At(noisy, result, color, Math.Min(pixel, noisy.PixelCount - 1)));
        }

        return sum / Samples > MostRemoved * sigma * sigma;
    }
}
