using TvDenoise.Solver;
using TvDenoise.Solver.Iterative;

namespace TvDenoise.Imaging;

/// <summary>Takes one page or volume through split, solve, merge and restore.</summary>
/// <param name="advance">Told the share of the planes that has just been solved.</param>
internal sealed class VolumeSolver(
    VolumeEnergy energy, DenoiseOptions options, Workers workers, Action<double> advance)
{
    private readonly PageVolume _noisy = energy.Noisy;

    /// <summary>How the solves went. It is complete when <see cref="Solve"/> has returned.</summary>
    public SolveFigures Figures { get; private set; } = new();

    /// <summary>With no variation to pay for, the observation has no energy.</summary>
    private bool IsOwnMinimiser =>
        options.Depth is null && Array.TrueForAll(_noisy.Axes, axis => energy.BetaOf(axis) == 0);

    /// <summary>Otherwise merging changes the planes, and the energy must be taken from the pages.</summary>
    private bool MergeKeepsPlanes => _noisy.Axes != ColorAxis.Opponent && _noisy.Hidden is null;

    public Page[] Solve()
    {
        // This also spares floats the rounding.
        if (IsOwnMinimiser)
        {
            advance(1);
            return [.. _noisy.Pages.Select(page => page.Page)];
        }

        Page[] pages = Minimize();
        if (options.RestoreTexture)
            RestoreTexture(pages);
        if (!MergeKeepsPlanes || Figures.IsTextureRestored)
            Figures = Figures with { Energy = energy.Measure(pages).Total };
        return pages;
    }

    /// <summary>Brings a result on the levels of a depth back to the nearest of the observation's.</summary>
    private static Plane OnLevelsOf(Plane observed, Plane result)
    {
        int[] samples = result.Samples;
        if (result.Levels != observed.Levels)
        {
            long resultWhite = result.Levels - 1;
            long white = observed.Levels - 1;
            for (int pixel = 0; pixel < result.Count; pixel++)
                samples[pixel] = (int)(((samples[pixel] * white) + (resultWhite / 2)) / resultWhite);
        }

        return observed.With(samples);
    }

    /// <summary>Its buffers go back to the pool when it returns, for the later steps to borrow.</summary>
    private Page[] Minimize()
    {
        using var buffers = new PlaneBuffers(_noisy.PixelCount);
        var planes = new List<Plane>();
        foreach (ColorAxis[] group in energy.Groups)
        {
            Problem[] problems = energy.ProblemsOf(group, buffers);
            Plane[] results = SolveTogether(problems, buffers, firstPlane: planes.Count);
            if (MergeKeepsPlanes)
                Figures += new SolveFigures { Energy = energy.Measure(problems, results).Total };
            planes.AddRange(results);
            advance((double)group.Length / _noisy.Axes.Length);
        }

        return _noisy.Merge([.. planes], workers);
    }

    private void RestoreTexture(Page[] pages)
    {
        for (int slice = 0; slice < pages.Length; slice++)
        {
            Page solved = pages[slice];
            pages[slice] = TextureRestorer.Restore(_noisy.Pages[slice], solved, energy.Settings, workers);
            if (!ReferenceEquals(pages[slice], solved))
                Figures = Figures with { IsTextureRestored = true };
        }
    }

    private Plane[] SolveTogether(Problem[] problems, PlaneBuffers buffers, int firstPlane)
    {
        MethodOptions method = options.MethodOptions;
        var results = new Plane[problems.Length];
        for (int place = 0; place < results.Length; place++)
            results[place] = problems[place].NewResult(buffers.ForResult(firstPlane + place));
        IEnumerable<Solution> solutions = problems.Length > 1
            ? DualMethod.Solve(problems, results, method, workers)
            : [Methods.Solve(problems[0], results[0], method, workers)];
        foreach (Solution solution in solutions)
            Figures += SolveFigures.Of(solution);
        return [.. results.Select((result, place) => OnLevelsOf(problems[place].Observed, result))];
    }
}
