namespace TvDenoise.Solver;

/// <summary>A method and its own settings.</summary>
internal sealed record MethodOptions(TvMethod Method = TvMethod.Exact)
{
    public const double DefaultTolerance = 0.5;

    private const int DefaultTours = 200;
    private const int DefaultSteps = 5000;

    public MaxFlowAlgorithm? MaxFlow { get; init; }

    public bool Isotropic { get; init; }

    /// <summary>RMS, on the scale where white is 255.</summary>
    public double Tolerance { get; init; } = DefaultTolerance;

    public int? MaxIterations { get; init; }

    public int Seed { get; init; }

    public int IterationLimit =>
        MaxIterations ?? (Method == TvMethod.Annealing ? DefaultTours : DefaultSteps);

    public MaxFlowAlgorithm Algorithm => MaxFlow ?? DefaultAlgorithm;

    public bool IsExact => Method == TvMethod.Exact || UsesNetwork;

    public bool UsesNetwork => Method
        is TvMethod.LevelByLevel
        or TvMethod.DivideAndConquer
        or TvMethod.Parametric
        or TvMethod.Ishikawa;

    public bool IsDual => Method
        is TvMethod.FixedPoint
        or TvMethod.ProjectedGradient
        or TvMethod.AcceleratedGradient;

    /// <summary>Whether the method moves real values, and so solves L2 only.</summary>
    public bool IsContinuous => IsDual || Method == TvMethod.GradientDescent;

    private MaxFlowAlgorithm DefaultAlgorithm => Method == TvMethod.Parametric
        ? MaxFlowAlgorithm.PushRelabelFifo
        : MaxFlowAlgorithm.BoykovKolmogorov;
}
