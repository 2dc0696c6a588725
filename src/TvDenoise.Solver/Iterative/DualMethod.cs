namespace TvDenoise.Solver.Iterative;

/// <summary>Chambolle's schemes on the dual of the L2 problem.</summary>
/// <remarks>They are (10) and (13), (11) and (14), and the latter with Nesterov's momentum.</remarks>
internal sealed unsafe class DualMethod
{
    /// <summary>Nesterov starts at 1, which wastes steps: the field has far to go one way.</summary>
    private const double FirstPace = 3;

    // The bound costs as much as a step, so it is taken only after this many, or this share.
    private const int StepsBetweenBounds = 8;
    private const int StepsBeforeFirstAcceleratedBound = 12;
    private const int StepsPerStepBetweenBounds = 8;

    private const int LeastRowsPerBand = 8;
    private const int LeastPixelsPerBand = 32768;
    private const int BandsPerThread = 4;

    private readonly DualField _field;
    private readonly DualKernel _kernel;
    private readonly Workers _workers;
    private readonly bool _accelerated;
    private readonly float[]?[] _scratch;
    private readonly int _bands;
    private double _pace = FirstPace;
    private int _steps;

    private DualMethod(DualField field, double beta, MethodOptions options, Workers workers)
    {
        _field = field;
        _kernel = new DualKernel(field, beta, options);
        _workers = workers;
        _accelerated = options.Method == TvMethod.AcceleratedGradient;
        _scratch = new float[workers.Count][];
        int bySize = (int)((long)field.Rows * field.Stride / LeastPixelsPerBand);
        int worthwhile = Math.Min(field.Rows / LeastRowsPerBand, bySize);
        _bands = Math.Clamp(worthwhile, 1, BandsPerThread * workers.Count);
    }

    /// <summary>Solves one plane or, when isotropic, several under one coupled norm.</summary>
    public static Solution[] Solve(
        IReadOnlyList<Problem> problems,
        IReadOnlyList<Plane> results,
        MethodOptions options,
        Workers workers)
    {
        Plane[] planes = [.. problems.Select(problem => problem.Observed)];
        bool accelerated = options.Method == TvMethod.AcceleratedGradient;
        using var field = new DualField(planes, problems[0].Stencil.Directions, accelerated);
        field.Load(workers);
        var method = new DualMethod(field, problems[0].Beta, options, workers);
        double samples = (double)results[0].Count * results.Count;
        double bound;
        do
        {
            method.StepUntilNextBound(options.IterationLimit);
            bound = Math.Sqrt(Math.Max(0, method.Gap()) / samples);
        }
        while (bound >= options.Tolerance && method._steps < options.IterationLimit);

        field.Write(results, workers);
        return [.. results.Select(SolutionOf)];

        Solution SolutionOf(Plane result) => new(result, isExact: false, method._steps)
        {
            ErrorBound = bound,
            RanOutOfIterations = bound >= options.Tolerance,
        };
    }

    private void StepUntilNextBound(int limit)
    {
        int least = _steps == 0 && _accelerated ? StepsBeforeFirstAcceleratedBound : StepsBetweenBounds;
        int end = Math.Min(limit, _steps + Math.Max(least, _steps / StepsPerStepBetweenBounds));
        for (; _steps < end; _steps++)
        {
            double nextPace = (1 + Math.Sqrt(1 + (4 * _pace * _pace))) / 2;
            float momentum = _accelerated ? (float)((_pace - 1) / nextPace) : 0;
            Sweep(_field.Ahead, (row, scratch) => _kernel.Step(row, momentum, scratch));
            _pace = nextPace;
        }
    }

    /// <summary>lambda (J(w) - (xi, grad w)), which is at least |w - solution|^2.</summary>
    /// <remarks>That is Chambolle's (12), with the lambda that it lacks in print.</remarks>
    private double Gap()
    {
        var gaps = new double[_field.Rows];
        Sweep(_field.Dual, (row, scratch) => gaps[row] = _kernel.Gap(row, scratch));
        return gaps.Sum();
    }

    /// <summary>Visits each row once w is known for it and for the rows below it.</summary>
    /// <remarks>All of w comes from the field as it was before the sweep.</remarks>
    private void Sweep(float* field, Action<int, float[]> visit)
    {
        int reach = _field.Reach;
        for (int band = 0; band < _bands; band++)
        {
            for (int row = Seam(band); row < Math.Min(Seam(band) + reach, _field.Rows); row++)
                _field.FindPrimal(field, row);
        }

        _workers.ForBands(_bands, (band, slot) =>
        {
            float[] scratch = _scratch[slot] ??= new float[_kernel.ScratchLength];
            for (int row = Seam(band), end = Seam(band + 1); row < end; row++)
            {
                if (row + reach < end)
                    _field.FindPrimal(field, row + reach);
                visit(row, scratch);
            }
        });
    }

    private int Seam(int band) => (int)((long)_field.Rows * band / _bands);
}
