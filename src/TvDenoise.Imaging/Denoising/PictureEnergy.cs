using TvDenoise.Solver;

namespace TvDenoise.Imaging;

/// <summary>The energy of one noisy picture under given options, as the solver's problems: one for each plane of each block.</summary>
internal sealed class PictureEnergy
{
    private readonly DenoiseOptions _options;
    private readonly MethodOptions _method;
    private readonly Stencil _stencil;
    private readonly Fidelity _fidelity;

    public PictureEnergy(TvImage noisy, DenoiseOptions options)
    {
        (_options, _method) = (options, options.MethodOptions);
        OptionRules.Refuse(options.Fidelity == FidelityKind.Poisson && noisy.Pages.Any(page => page.Type.Kind == SampleKind.Signed || page.Range.Black < 0),
            "Its samples are signed, so they are not photon counts. Use -Fidelity L2.");
        QuantizedPage[] sheets = [.. noisy.Pages.Select((page, number) => new QuantizedPage(page, options.Mask?.For(noisy, number, options.Volume)))];
        Settings = Settings.Choose(options, sheets, new Workers(1));
        _fidelity = Settings.DataTerm();
        _stencil = options.Volume ? Stencil.Volume(options.Weights, options.PageSpacing ?? noisy.Stack?.Spacing ?? 1) : Stencil.Flat(options.Neighborhood, options.Weights);
        PageNumbers = options.Volume ? Volumes(noisy) : [.. sheets.Select((_, number) => new[] { number })];
        Blocks = [.. PageNumbers.Select(numbers => NewBlock(Array.ConvertAll(numbers, number => sheets[number])))];
    }

    public Settings Settings { get; }

    public IReadOnlyList<Block> Blocks { get; }

    /// <summary>The pages of each block.</summary>
    public IReadOnlyList<int[]> PageNumbers { get; }

    /// <summary>The planes of a block that must be taken together: all when colours are coupled, and otherwise each alone.</summary>
    public ColorAxis[][] Groups(Block block) => Settings.ColorMode == ColorMode.Coupled ? [block.Axes] : Array.ConvertAll(block.Axes, axis => new[] { axis });

    public Problem ProblemOf(Block block, ColorAxis axis, int[] buffer, Workers workers)
    {
        Plane observed = block.Split(axis, buffer, workers);
        var problem = new Problem(observed, _fidelity, axis.IsChroma ? Settings.ChromaBeta : Settings.Beta, _stencil)
        {
            Levels = 1 << _options.Depth ?? observed.Levels,
            DataWeights = _options.Mask is null ? null : block.Pages.Count == 1 ? block.Pages[0].Mask : [.. block.Pages.SelectMany(sheet => sheet.Mask!)],
            EdgeWeights = _options.EdgeAdaptive ? EdgeTensor.Weights(observed, _stencil, workers) : null,
        };
        return block.Hidden is { } hidden && !_method.IsContinuous ? WithoutHiddenEdges(problem, hidden, workers) : problem;
    }

    /// <summary>The energy of candidate pages for a block.</summary>
    public Energy Measure(Block block, IEnumerable<Page> pages, PlaneBuffers buffers, Workers workers)
    {
        Block candidate = NewBlock([.. pages.Select(page => new QuantizedPage(page))]);
        Energy total = default;
        foreach (ColorAxis[] group in Groups(block))
        {
            Problem[] problems = [.. group.Select((axis, index) => WithoutHiddenData(ProblemOf(block, axis, buffers[2 * index], workers), block))];
            total += Measure(problems, [.. group.Select((axis, index) => candidate.Split(axis, buffers[(2 * index) + 1], workers))], workers);
        }

        return total;
    }

    public Energy Measure(Problem[] problems, Plane[] results, Workers workers) =>
        _method.Isotropic ? Energy.OfIsotropic(problems, results, workers) : Energy.Of(problems[0], results[0], workers);

    private static IReadOnlyList<int[]> Volumes(TvImage image)
    {
        IReadOnlyList<int[]> volumes = image.Stack?.Volumes ?? [[.. Enumerable.Range(0, image.PageCount)]];
        if (volumes.Count == 0)
            throw new TvException(TvErrorId.UnsupportedFormat, "Its description does not say which pages are slices and which are channels or times. Leave out -Volume to denoise page by page.");
        foreach (int[] numbers in volumes)
        {
            Page first = image.Pages[numbers[0]];
            foreach (int number in numbers)
            {
                image.RequireSizeOf(number, first, $"volume's page {numbers[0] + 1}");
                if (image.Pages[number].Type != first.Type || image.Pages[number].IsColor != first.IsColor)
                    throw new TvException(TvErrorId.SizeMismatch, $"Page {number + 1} has other channels or bits than page {numbers[0] + 1}, so they are not one volume.");
            }
        }

        return volumes;
    }

    private static Problem WithoutHiddenEdges(Problem problem, bool[] hidden, Workers workers)
    {
        float[][] weights = [.. problem.Stencil.Directions.Select(_ => new float[hidden.Length])];
        problem.ForEachEdge(
            (near, far, direction) => weights[direction][near] = hidden[near] || hidden[far] ? 0 : (float)problem.Weight(direction, near), workers.Token);
        return problem with { EdgeWeights = weights };
    }

    private static Problem WithoutHiddenData(Problem problem, Block block)
    {
        if (block.Hidden is null)
            return problem;
        float[] weights = Array.ConvertAll(block.Hidden, hidden => hidden ? 0f : 1f);
        for (int pixel = 0; pixel < problem.DataWeights?.Length; pixel++)
            weights[pixel] *= problem.DataWeights[pixel];
        return problem with { DataWeights = weights };
    }

    private Block NewBlock(QuantizedPage[] sheets) => new(sheets, Settings.ColorMode == ColorMode.Opponent);
}
