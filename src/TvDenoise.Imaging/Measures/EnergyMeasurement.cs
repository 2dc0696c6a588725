using TvDenoise.Solver;

namespace TvDenoise.Imaging;

/// <summary>The energy of a picture as a denoised version of another.</summary>
public sealed class EnergyMeasurement
{
    /// <param name="known">The settings by page, where they need not be chosen.</param>
    internal EnergyMeasurement(
        PageSet result,
        PageSet noisy,
        DenoiseOptions options,
        IReadOnlyList<Settings?>? known,
        Work work)
    {
        RequireLikePages(result, noisy);
        var picture = new NoisyPicture(noisy, options, work);
        known ??= picture.ChooseShared();
        Energy total = default;
        work.InOrder(picture.Volumes.Count, MeasureVolume, part => total += part);

        Name = result.Header.Name;
        SourcePath = result.Header.SourcePath;
        Energy = total.Total;
        DataTerm = total.DataTerm;
        TotalVariation = total.TotalVariation;

        Energy MeasureVolume(int index)
        {
            int[] numbers = picture.Volumes[index];
            QuantizedPage[] volume = picture.Read(numbers);
            Settings settings = known[numbers[0]] ?? picture.Choose(volume);
            VolumeEnergy energy = picture.EnergyOf(volume, settings);
            IEnumerable<Page> candidate = numbers.Zip(volume, (number, before) =>
                result.Read(number, work.Workers).OnScaleOf(before.Page));
            Energy part = energy.Measure(candidate);
            work.Advance(numbers.Length, noisy.Count);
            return part;
        }
    }

    /// <inheritdoc cref="IPageSource.Name"/>
    public string Name { get; }

    /// <inheritdoc cref="IPageSource.SourcePath"/>
    public string? SourcePath { get; }

    /// <summary>The data term, plus Beta times the total variation.</summary>
    public double Energy { get; }

    /// <summary>The sum of the fidelity over all samples.</summary>
    public double DataTerm { get; }

    /// <summary>Before it is multiplied by Beta.</summary>
    public double TotalVariation { get; }

    private static void RequireLikePages(PageSet result, PageSet noisy)
    {
        result.RequireSizeOf(noisy, "reference");
        if (result.Infos.Where((page, number) => page.IsColor != noisy.Infos[number].IsColor).Any())
        {
            throw new TvException(
                TvErrorId.SizeMismatch,
                $"Of it and the reference {noisy.Header.Name}, one is grey and the other colour.");
        }
    }
}
