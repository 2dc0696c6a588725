namespace TvDenoise.Imaging;

/// <summary>The noise of a whole file. Each part is worked out when it is first asked for.</summary>
internal sealed class NoiseModel(IReadOnlyList<QuantizedPage> sheets)
{
    public bool IsColor { get; } = sheets.Any(sheet => sheet.Page.IsColor);

    public Outliers Outliers => field ??= Outliers.Of(sheets);

    public NoiseSpectrum Luma => field ??= new(Patches, [ColorAxis.Opponent[0]]);

    public NoiseSpectrum Chroma => field ??= new(Array.FindAll(Patches, patch => patch.QuantizedPage.Page.IsColor), [ColorAxis.Opponent[1], ColorAxis.Opponent[2]]);

    /// <summary>Red, green and blue together.</summary>
    public NoiseSpectrum Colors => field ??= IsColor ? new(Patches, ColorAxis.Separate) : Luma;

    /// <summary>The spectrum of 2 sqrt(value), whose variance under photon noise is the value of one photon.</summary>
    public NoiseSpectrum Photons => field ??= new(Patches, IsColor ? ColorAxis.Separate : ColorAxis.Grey, photons: true);

    /// <summary>The root mean square over the colours, where white is 255.</summary>
    public double Sigma => IsColor ? Math.Sqrt(((Luma.Sigma * Luma.Sigma) + (2 * Chroma.Sigma * Chroma.Sigma)) / 3) : Luma.Sigma;

    private Patch[] Patches => field ??= Patch.Sample(sheets);

    public double[] ChannelSigmas() => IsColor ? Array.ConvertAll(ColorAxis.Separate, axis => new NoiseSpectrum(Patches, [axis]).Sigma) : [Sigma];
}
