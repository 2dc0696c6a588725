using TvDenoise.Solver;

namespace TvDenoise.Imaging;

/// <summary>The energy of one noisy page or volume, as the solver's problems: one for each plane.</summary>
internal sealed class VolumeEnergy(
    PageVolume noisy, Settings settings, DenoiseOptions options, Stencil stencil, Workers workers)
{
    private readonly Fidelity _fidelity = settings.DataTerm();

    public PageVolume Noisy => noisy;

    public Settings Settings => settings;

    /// <summary>The planes that are taken together: each alone, unless colours are coupled.</summary>
    public ColorAxis[][] Groups => settings.ColorMode == ColorMode.Coupled
        ? [noisy.Axes]
        : Array.ConvertAll(noisy.Axes, axis => new[] { axis });

    public double BetaOf(ColorAxis axis) => axis.IsChroma ? settings.ChromaBeta : settings.Beta;

    public Problem[] ProblemsOf(ColorAxis[] group, PlaneBuffers buffers) =>
        [.. group.Select((axis, place) => ProblemOf(axis, buffers.ForObservation(place)))];

    /// <summary>The energy of finished pages.</summary>
    public Energy Measure(IEnumerable<Page> pages)
    {
        using var buffers = new PlaneBuffers(noisy.PixelCount);
        QuantizedPage[] quantized = [.. pages.Select(page => new QuantizedPage(page))];
        var candidate = new PageVolume(quantized, settings.ColorMode);
        Energy total = default;
        foreach (ColorAxis[] group in Groups)
        {
            Problem[] problems = Array.ConvertAll(ProblemsOf(group, buffers), WithoutHiddenData);
            var planes = new Plane[group.Length];
            for (int place = 0; place < group.Length; place++)
                planes[place] = candidate.Split(group[place], buffers.ForResult(place), workers);
            total += Measure(problems, planes);
        }

        return total;
    }

    public Energy Measure(Problem[] problems, Plane[] results) => options.IsIsotropic
        ? Energy.OfIsotropic(problems, results, workers)
        : Energy.Of(problems[0], results[0], workers);

    private Problem ProblemOf(ColorAxis axis, int[] buffer)
    {
        Plane observed = noisy.Split(axis, buffer, workers);
        var problem = new Problem(observed, _fidelity, BetaOf(axis), stencil)
        {
            Levels = options.Depth is { } depth ? 1 << depth : observed.Levels,
            DataWeights = noisy.Mask,
            EdgeWeights = options.EdgeAdaptive ? EdgeTensor.Weights(observed, stencil, workers) : null,
        };
        bool takesWeights = !options.MethodOptions.IsContinuous;
        return takesWeights ? WithoutHiddenEdges(problem) : problem;
    }

    private Problem WithoutHiddenEdges(Problem problem)
    {
        if (noisy.Hidden is not { } hidden)
            return problem;
        float[][] weights = [.. stencil.Directions.Select(_ => new float[hidden.Length])];
        problem.ForEachEdge(
            (near, far, direction) =>
            {
                if (!hidden[near] && !hidden[far])
                    weights[direction][near] = (float)problem.Weight(direction, near);
            },
            workers.Token);
        return problem with { EdgeWeights = weights };
    }

    private Problem WithoutHiddenData(Problem problem)
    {
        if (noisy.Hidden is not { } hidden)
            return problem;
        var weights = new float[hidden.Length];
        for (int pixel = 0; pixel < weights.Length; pixel++)
        {
            if (!hidden[pixel])
                weights[pixel] = problem.DataWeights?[pixel] ?? 1;
        }

        return problem with { DataWeights = weights };
    }
}
