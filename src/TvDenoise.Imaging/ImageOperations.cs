namespace TvDenoise.Imaging;

/// <summary>What makes a picture in memory from another, which may be an open file.</summary>
/// <remarks>A picture or options that cannot be worked with end in a <see cref="TvException"/>.</remarks>
public static class ImageOperations
{
    /// <summary>The distance between the level lines that are drawn, unless another is given.</summary>
    public const double DefaultLevelStep = 16;

    /// <summary>Reads all pages into memory.</summary>
    public static TvImage Load(this IPageSource source, WorkContext? context = null) =>
        source as TvImage ?? Change(source, context, (page, _, _) => page);

    /// <summary>Minimises total variation. The result's <see cref="TvImage.Report"/> says how.</summary>
    public static TvImage Denoise(
        this IPageSource source, DenoiseOptions? options = null, WorkContext? context = null)
    {
        options ??= new DenoiseOptions();
        options.Validate();
        MemoryNeed need = DenoisingMemory.Require(source, options, keepsResult: true);
        return WorkContext.Run(context, need, work =>
            new Denoiser(source.Open(work.Workers), options, work).ToImage());
    }

    /// <summary>Adds noise, for experiments. Integers are clipped, and alpha stays as it is.</summary>
    public static TvImage AddNoise(
        this IPageSource source, NoiseOptions? options = null, WorkContext? context = null)
    {
        options ??= new NoiseOptions();
        options.Validate();
        var maker = new NoiseMaker(options.ImpliedType, options.Level);
        int seed = options.Seed ?? Guid.NewGuid().GetHashCode();
        return Change(source, context, (page, number, work) =>
            maker.AddTo(page, number, seed, work.Workers));
    }

    /// <summary>Minimises the L2 energy over pictures of two values, by one exact cut.</summary>
    public static TvImage Segment(
        this IPageSource source, SegmentationOptions? options = null, WorkContext? context = null)
    {
        var operation = PageOperation.Segment(options);
        return WorkContext.Run(context, operation.Require(source, keepsResult: true), work =>
        {
            PageSet pages = source.Open(work.Workers);
            var kept = new PageCollector(pages.Count);
            operation.Run(pages, kept, work);
            return pages.Header.With(kept.Results);
        });
    }

    /// <summary>Draws in black where the brightness crosses a multiple of the step.</summary>
    public static TvImage DrawLevelLines(
        this IPageSource source, double step = DefaultLevelStep, WorkContext? context = null)
    {
        OptionRules.RequirePositive(step, "Step");
        TvImage lines = Change(source, context, (page, _, work) =>
            LevelLines.Draw(page, step, work.Workers));
        return lines.Header.Derived("level-lines", lines.Pages);
    }

    private static TvImage Change(IPageSource source, WorkContext? context, Func<Page, int, Work, Page> change)
    {
        MemoryNeed need = MemoryNeed.ToStream(source).KeepingAll(source);
        return WorkContext.Run(context, need, work =>
        {
            PageSet pages = source.Open(work.Workers);
            List<Page> changed = pages.Map(work, (page, number) => change(page, number, work));
            return pages.Header.With(changed);
        });
    }
}
