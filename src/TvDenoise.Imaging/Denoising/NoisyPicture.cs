using TvDenoise.Solver;

namespace TvDenoise.Imaging;

/// <summary>A picture under given options: what of it is solved at once, and with which settings.</summary>
internal sealed class NoisyPicture
{
    // The sample that a shared setting is chosen from.
    private const int MostSamplePages = 8;
    private const double MostSamplePixels = 32e6;

    private readonly PageSet _pages;
    private readonly DenoiseOptions _options;
    private readonly Work _work;
    private readonly Stencil _stencil;

    public NoisyPicture(PageSet pages, DenoiseOptions options, Work work)
    {
        _pages = pages;
        _options = options;
        _work = work;
        options.Mask?.RequireFitFor(pages);
        IsWidened = options.Depth is { } depth
            && pages.Infos.Any(page => page.Type.MaxLevel < (1 << depth) - 1);
        if (options.Volume)
        {
            double spacing = options.PageSpacing ?? pages.Header.Stack?.Spacing ?? 1;
            _stencil = Stencil.Volume(options.Weights, spacing);
            Volumes = pages.Volumes();
        }
        else
        {
            _stencil = Stencil.Flat(options.Neighborhood, options.Weights);
            Volumes = [.. Enumerable.Range(0, pages.Count).Select(number => new[] { number })];
        }
    }

    /// <summary>The numbers of the pages that are solved at once: one each, unless they form volumes.</summary>
    public IReadOnlyList<int[]> Volumes { get; }

    /// <summary>Whether the pages get 16 bits, since the levels asked for are finer than theirs.</summary>
    public bool IsWidened { get; }

    /// <summary>Chooses beforehand the settings that several volumes share.</summary>
    /// <returns>By page. Null where a volume is to choose its own, once it has been read.</returns>
    public Settings?[] ChooseShared()
    {
        var shared = new Settings?[_pages.Count];
        if (!_options.MeasuresNoise || Volumes.Count == 1)
            return shared;
        foreach (int[] group in Groups().Where(group => group.Length > 1))
        {
            Settings settings = Choose(group);
            Array.ForEach(group, number => shared[number] = settings);
        }

        return shared;
    }

    /// <summary>The numbers of the pages that share each setting.</summary>
    public IReadOnlyList<int[]> Groups() => PageKinship.Groups(_pages, _options.Volume, _work);

    /// <summary>Reads only a sample of the pages.</summary>
    public Settings Choose(int[] group)
    {
        QuantizedPage[] sample = Read(SampleOf(group, _pages.Infos[group[0]]));
        return Settings.Choose(_options, sample, _work.Workers);
    }

    public Settings Choose(QuantizedPage[] volume) =>
        Settings.Choose(_options, SampleOf(volume, volume[0].Page.Info), _work.Workers);

    public QuantizedPage[] Read(int[] numbers)
    {
        var pages = new QuantizedPage[numbers.Length];
        _work.Workers.For(numbers.Length, place => pages[place] = Read(numbers[place]));
        return pages;
    }

    public VolumeEnergy EnergyOf(QuantizedPage[] volume, Settings settings)
    {
        var noisy = new PageVolume(volume, settings.ColorMode);
        return new VolumeEnergy(noisy, settings, _options, _stencil, _work.Workers);
    }

    /// <summary>Some of a list of like pages, each from the middle of an equal part of it.</summary>
    private static T[] SampleOf<T>(T[] pages, PageInfo each)
    {
        double fitting = MostSamplePixels / each.Size.Pixels;
        int count = (int)Math.Clamp(fitting, 1, Math.Min(MostSamplePages, pages.Length));
        double part = (double)pages.Length / count;
        return [.. Enumerable.Range(0, count).Select(index => pages[(int)((index + 0.5) * part)])];
    }

    private QuantizedPage Read(int number)
    {
        Page page = _pages.Read(number, _work.Workers);
        bool isSigned = page.Type.Kind == SampleKind.Signed || page.Range.Black < 0;
        OptionRules.Refuse(
            isSigned && _options.Fidelity == FidelityKind.Poisson,
            "Its samples are signed, so they are not photon counts. Use `Fidelity` L2.");
        if (IsWidened && page.Type.MaxLevel < ushort.MaxValue)
            page = page.ConvertTo(SampleType.Unsigned(16));
        return new QuantizedPage(page, _options.Mask?.WeightsFor(number, _options.Volume));
    }
}
