namespace TvDenoise.Imaging;

/// <summary>Takes the pages of a picture, a few at a time, through read, choose and solve.</summary>
internal sealed class Denoiser(PageSet pages, DenoiseOptions options, Work work)
{
    /// <summary>How often Beta is halved for a result that has a flaw.</summary>
    private const int MostRetreats = 2;

    private readonly NoisyPicture _noisy = new(pages, options, work);
    private readonly Settings[] _settings = new Settings[pages.Count];
    private readonly PageWarnings _warnings = new(pages.Count);
    private readonly BusyClock _clock = new();
    private SolveFigures _figures = new();
    private bool _isUnchanged = true;

    /// <summary>For use within another call, which has the threads and the memory.</summary>
    public static TvImage Denoise(TvImage image, DenoiseOptions options, Workers workers) =>
        new Denoiser(image.PageSet, options, new Work(workers)).ToImage();

    public TvImage ToImage()
    {
        var kept = new PageCollector(pages.Count, keepsSources: true);
        DenoiseReport report = Run(kept);
        return new TvImage(pages.Header, kept.Results)
        {
            Report = report,
            Origin = new Origin(pages.Header.With(kept.Sources), options, _settings),
        };
    }

    public DenoiseReport Run(IPageSink sink)
    {
        work.Advance(0, pages.Count);
        Settings?[] shared = _clock.Time(_noisy.ChooseShared);
        work.InOrder(
            _noisy.Volumes.Count,
            index => Denoise(_noisy.Volumes[index], shared, sink),
            volume => Deliver(volume, sink));
        _warnings.Tell(work);
        return new DenoiseReport(pages, options, new Choices(pages, _settings), _figures)
        {
            IsUnchanged = _isUnchanged,
            SolveTime = _clock.Elapsed,
        };
    }

    private WorkedVolume Denoise(int[] numbers, Settings?[] shared, IPageSink sink)
    {
        QuantizedPage[] volume = _noisy.Read(numbers);
        Settings? ofStack = shared[numbers[0]];
        Settings chosen = ofStack ?? _clock.Time(() => _noisy.Choose(volume));
        Solved solved = Solve(volume, chosen, share => work.Advance(share * numbers.Length, pages.Count));

        // The frames of a stack must stay comparable, so one of them cannot back off alone.
        for (int retreat = 0; solved.WantsLess && ofStack is null && retreat < MostRetreats; retreat++)
            solved = Solve(volume, solved.Settings.Halved(), _ => { });

        var worked = new WorkedPage[numbers.Length];
        work.Workers.For(numbers.Length, slice =>
        {
            Page before = volume[slice].Page;
            Page after = solved.Pages[slice];
            bool isUnchanged = !_noisy.IsWidened && after.HasColorsOf(before);
            worked[slice] = new WorkedPage(numbers[slice], before, after, isUnchanged);
            sink.Prepare(worked[slice]);
        });
        return new WorkedVolume(numbers, worked, solved);
    }

    private void Deliver(WorkedVolume volume, IPageSink sink)
    {
        Record(volume.Numbers, volume.Solved);
        _isUnchanged &= Array.TrueForAll(volume.Pages, page => page.IsUnchanged);
        Array.ForEach(volume.Pages, sink.Append);
    }

    private Solved Solve(QuantizedPage[] volume, Settings settings, Action<double> advance)
    {
        var solver = new VolumeSolver(_noisy.EnergyOf(volume, settings), options, work.Workers, advance);
        Page[] results = _clock.Time(solver.Solve);
        var flaws = volume.SelectMany((page, slice) => ResultCheck.Flaws(options, settings, page, results[slice]));
        return new Solved(results, settings, solver.Figures, [.. flaws.Distinct()]);
    }

    private void Record(int[] numbers, Solved solved)
    {
        Array.ForEach(numbers, number => _settings[number] = solved.Settings);
        _figures += solved.Figures;
        _warnings.Add(solved.Settings.Warnings, numbers);
        _warnings.Add(solved.Figures.Warnings(options.MethodOptions), numbers);
        _warnings.Add([.. solved.Flaws.Select(flaw => flaw.Warning)], numbers);
    }

    private sealed record Solved(Page[] Pages, Settings Settings, SolveFigures Figures, Flaw[] Flaws)
    {
        public bool WantsLess => Flaws.Any(flaw => flaw.WantsLess);
    }

    private sealed record WorkedVolume(int[] Numbers, WorkedPage[] Pages, Solved Solved);
}

/// <summary>What a picture was denoised from, and under which energy.</summary>
/// <param name="Settings">By page.</param>
internal sealed record Origin(TvImage Noisy, DenoiseOptions Options, IReadOnlyList<Settings> Settings);
