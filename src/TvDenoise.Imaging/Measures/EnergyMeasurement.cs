using TvDenoise.Solver;

namespace TvDenoise.Imaging;

/// <summary>The energy of a picture as a denoised version of another.</summary>
public sealed class EnergyMeasurement
{
    internal EnergyMeasurement(TvImage image, TvImage noisy, DenoiseOptions options, Workers workers)
    {
        image.RequireSizeOf(noisy, "reference");
        if (image.Pages.Where((page, number) => page.IsColor != noisy.Pages[number].IsColor).Any())
            throw new TvException(TvErrorId.SizeMismatch, $"Of it and the reference {noisy.Name}, one is grey and the other colour.");
        var energy = new PictureEnergy(noisy, options);
        Energy total = default;
        for (int index = 0; index < energy.Blocks.Count; index++)
        {
            using var buffers = new PlaneBuffers(energy.Blocks[index].Count);
            IEnumerable<Page> pages = energy.PageNumbers[index].Select(number => image.Pages[number].OnScaleOf(noisy.Pages[number]));
            total += energy.Measure(energy.Blocks[index], pages, buffers, workers);
        }

        (Name, SourcePath, Energy, DataTerm, TotalVariation) = (image.Name, image.SourcePath, total.Total, total.DataTerm, total.TotalVariation);
    }

    public string Name { get; }

    public string? SourcePath { get; }

    public double Energy { get; }

    public double DataTerm { get; }

    /// <summary>Before it is multiplied by Beta.</summary>
    public double TotalVariation { get; }
}
