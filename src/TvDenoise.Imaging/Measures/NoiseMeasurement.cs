namespace TvDenoise.Imaging;

/// <summary>The noise in a picture, where white is 255, and what denoising with no parameters would choose for it.</summary>
public sealed class NoiseMeasurement
{
    internal NoiseMeasurement(TvImage image)
    {
        var settings = Settings.Choose(new DenoiseOptions(), [.. image.Pages.Select(page => new QuantizedPage(page))], new Workers(1));
        NoiseModel noise = settings.Model!;
        (Name, SourcePath, Sigma, ChannelSigma) = (image.Name, image.SourcePath, noise.Sigma, noise.ChannelSigmas());
        (Fidelity, Beta, ChromaBeta) = (settings.Fidelity, settings.Beta, noise.IsColor ? settings.ChromaBeta : null);
    }

    public string Name { get; }

    public string? SourcePath { get; }

    public double Sigma { get; }

    /// <summary>For grey, or for red, green and blue.</summary>
    public IReadOnlyList<double> ChannelSigma { get; }

    public FidelityKind Fidelity { get; }

    public double Beta { get; }

    public double? ChromaBeta { get; }
}
