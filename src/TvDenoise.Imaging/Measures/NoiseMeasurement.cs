namespace TvDenoise.Imaging;

/// <summary>The noise in a picture, and what denoising with no options would choose for it.</summary>
public sealed class NoiseMeasurement
{
    internal NoiseMeasurement(PageSet pages, Work work)
    {
        var choices = new Choices(pages, ChooseByPage(pages, work));
        NoiseModel model = choices.Settings.Model!;
        Name = pages.Header.Name;
        SourcePath = pages.Header.SourcePath;
        Noise = choices.Leading.Noise!.Value;
        Sigma = model.Sigma;
        ChannelSigma = model.ChannelSigmas();
        Fidelity = choices.Leading.Fidelity;
        Beta = choices.Leading.Beta;
        ChromaBeta = choices.Leading.ChromaBeta;
        Threshold = choices.Leading.Threshold;
        PageSettings = choices.ByPage;
    }

    /// <inheritdoc cref="IPageSource.Name"/>
    public string Name { get; }

    /// <inheritdoc cref="IPageSource.SourcePath"/>
    public string? SourcePath { get; }

    /// <summary>The kind of noise that was found.</summary>
    public NoiseKind Noise { get; }

    /// <summary>Its standard deviation, where white is 255.</summary>
    public double Sigma { get; }

    /// <summary>For grey, or for red, green and blue.</summary>
    public IReadOnlyList<double> ChannelSigma { get; }

    /// <inheritdoc cref="DenoiseReport.Fidelity"/>
    public FidelityKind Fidelity { get; }

    /// <inheritdoc cref="DenoiseReport.Beta"/>
    public double Beta { get; }

    /// <summary>Null for a grey picture.</summary>
    public double? ChromaBeta { get; }

    /// <inheritdoc cref="DenoiseReport.Threshold"/>
    public double? Threshold { get; }

    /// <inheritdoc cref="DenoiseReport.PageSettings"/>
    public IReadOnlyList<PageSettings>? PageSettings { get; }

    private static Settings[] ChooseByPage(PageSet pages, Work work)
    {
        var picture = new NoisyPicture(pages, new DenoiseOptions(), work);
        IReadOnlyList<int[]> groups = picture.Groups();
        var settings = new Settings[pages.Count];
        var warnings = new PageWarnings(pages.Count);
        work.InOrder(groups.Count, Choose, Record);
        warnings.Tell(work);
        return settings;

        (int[], Settings) Choose(int index) => (groups[index], picture.Choose(groups[index]));

        void Record((int[] Numbers, Settings Chosen) group)
        {
            Array.ForEach(group.Numbers, number => settings[number] = group.Chosen);
            warnings.Add(group.Chosen.Warnings, group.Numbers);
            work.Advance(group.Numbers.Length, pages.Count);
        }
    }
}
