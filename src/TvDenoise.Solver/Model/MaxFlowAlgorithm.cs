namespace TvDenoise.Solver;

/// <summary>The max-flow algorithm under one of the papers' exact methods.</summary>
public enum MaxFlowAlgorithm
{
    BoykovKolmogorov,
    PushRelabelFifo,
    PushRelabelHighest,
    Dinitz,
    EdmondsKarp,
}
