namespace TvDenoise.Solver.MaxFlow;

/// <summary>A max-flow algorithm, with working memory for one network.</summary>
internal interface IMaxFlow
{
    /// <summary>Moves excess until none can reach a deficit.</summary>
    void Maximize(CancellationToken token);
}
