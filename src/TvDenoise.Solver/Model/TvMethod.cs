namespace TvDenoise.Solver;

/// <summary>How the energy is minimised. The first five are exact and return the same pixels.</summary>
public enum TvMethod
{
    Exact,
    LevelByLevel,
    DivideAndConquer,
    Parametric,
    Ishikawa,
    FixedPoint,
    ProjectedGradient,
    AcceleratedGradient,
    GradientDescent,
    Annealing,
}
