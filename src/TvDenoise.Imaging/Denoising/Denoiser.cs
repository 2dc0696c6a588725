using System.Diagnostics;
using TvDenoise.Solver;
using TvDenoise.Solver.Iterative;

namespace TvDenoise.Imaging;

/// <summary>Takes one picture through planes, estimate, solve and merge.</summary>
internal sealed class Denoiser
{
    private readonly PictureEnergy _energy;
    private readonly MethodOptions _method;
    private readonly Workers _workers;
    private readonly List<Solution> _solutions = [];
    private Energy _total;

    private Denoiser(TvImage image, DenoiseOptions options, Workers workers)
    {
        (_energy, _method, _workers) = (new PictureEnergy(image, options), options.MethodOptions, workers);
    }

    /// <param name="progress">Told the share of the planes that are solved.</param>
    public static TvImage Denoise(TvImage image, DenoiseOptions options, Workers workers, Action<string>? warn = null, Action<double>? progress = null)
    {
        var clock = Stopwatch.StartNew();
        TvImage input = options.Depth is { } depth && image.Pages.Any(page => page.Type.MaxLevel < (1 << depth) - 1)
            ? image.With([.. image.Pages.Select(page => page.Type.MaxLevel == ushort.MaxValue ? page : page.ConvertTo(SampleType.Unsigned(16)))])
            : image;
        var denoiser = new Denoiser(input, options, workers);
        Settings settings = denoiser._energy.Settings;
        Page[] pages = denoiser.SolveAll(input.PageCount, options.Depth is not null, progress);

        List<Solution> solutions = denoiser._solutions;
        if (solutions.Exists(solution => solution.RanOutOfIterations))
            warn?.Invoke(FormattableString.Invariant($"It stopped after {denoiser._method.IterationLimit} iterations, short of the tolerance {denoiser._method.Tolerance}. Raise -MaxIterations or -Tolerance."));
        bool color = image.Pages.Any(page => page.IsColor), exact = solutions.TrueForAll(solution => solution.IsExact);
        return image.Denoised(pages, settings.Pin(options), new DenoiseReport
        {
            SourcePath = image.SourcePath,
            Width = image.Width,
            Height = image.Height,
            Fidelity = settings.Fidelity,
            Method = denoiser._method.Method,
            Beta = settings.Beta,
            ChromaBeta = color && settings.ColorMode == ColorMode.Opponent ? settings.ChromaBeta : null,
            ColorMode = color ? settings.ColorMode : null,
            Threshold = settings.Threshold,
            NoiseSigma = settings.NoiseSigma,
            Energy = denoiser._total.Total,
            IsExact = exact,
            ErrorBound = exact ? 0 : solutions.Max(solution => solution.ErrorBound),
            Iterations = solutions.Count == 0 ? 0 : solutions.Max(solution => solution.Iterations),
            SolveTime = clock.Elapsed,
        });
    }

    /// <summary>Brings a result on the levels of -Depth back to the nearest of the observation's.</summary>
    private static Plane OnLevelsOf(Plane observed, Plane result)
    {
        for (int pixel = 0; result.Levels != observed.Levels && pixel < result.Count; pixel++)
            result.Samples[pixel] = (int)(((result.Samples[pixel] * (observed.Levels - 1L)) + ((result.Levels - 1) / 2)) / (result.Levels - 1));
        return observed.With(result.Samples);
    }

    private Page[] SolveAll(int pageCount, bool quantized, Action<double>? progress)
    {
        var pages = new Page[pageCount];
        double planes = _energy.Blocks.Sum(block => block.Axes.Length);
        for (int index = 0; index < _energy.Blocks.Count; index++)
        {
            Block block = _energy.Blocks[index];

            // With no variation to pay for, the observation has no energy, and floats are spared the rounding.
            bool untouched = !quantized && _energy.Settings.Beta == 0 && (block.Axes != ColorAxis.Opponent || _energy.Settings.ChromaBeta == 0);
            Page[] solved = untouched ? [.. block.Pages.Select(sheet => sheet.Page)] : Solve(block, () => progress?.Invoke(_solutions.Count / planes));
            for (int page = 0; page < solved.Length; page++)
                pages[_energy.PageNumbers[index][page]] = solved[page];
        }

        return pages;
    }

    private Page[] Solve(Block block, Action advanced)
    {
        using var buffers = new PlaneBuffers(block.Count);
        var planes = new List<Plane>();

        // Otherwise merging changes the planes, and the energy must be taken from the pages.
        bool keepsPlanes = block.Axes != ColorAxis.Opponent && block.Hidden is null;
        foreach (ColorAxis[] group in _energy.Groups(block))
        {
            Problem[] problems = [.. group.Select((axis, index) => _energy.ProblemOf(block, axis, buffers[index], _workers))];
            Plane[] results = [.. problems.Select((problem, index) => problem.NewResult(buffers[group.Length + planes.Count + index]))];
            _solutions.AddRange(group.Length > 1 ? DualMethod.Solve(problems, results, _method, _workers) : [Methods.Solve(problems[0], results[0], _method, _workers)]);
            results = [.. results.Select((result, index) => OnLevelsOf(problems[index].Observed, result))];
            planes.AddRange(results);
            if (keepsPlanes)
                _total += _energy.Measure(problems, results, _workers);
            advanced();
        }

        Page[] pages = block.Merge([.. planes], _workers);
        if (!keepsPlanes)
            _total += _energy.Measure(block, pages, buffers, _workers);
        return pages;
    }
}
