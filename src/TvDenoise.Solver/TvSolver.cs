namespace TvDenoise.Solver;

/// <summary>The exact solver, for C#. It returns the pixelwise smallest minimiser.</summary>
public static class TvSolver
{
    /// <param name="slope">Any convex fidelity, by its slopes. The default is (u - v)^2.</param>
    /// <exception cref="ArgumentException">
    /// Beta or the neighbourhood is invalid, or the fidelity is not convex.
    /// </exception>
    /// <exception cref="ProofFailedException">Two exact methods failed their proofs.</exception>
    public static Solution Solve(
        Plane observed,
        double beta,
        FidelitySlope? slope = null,
        int neighborhood = 4,
        Weighting weights = Weighting.CauchyCrofton,
        CancellationToken cancellationToken = default)
    {
        if (observed is null)
            throw new ArgumentNullException(nameof(observed));
        if (!double.IsFinite(beta) || beta < 0)
        {
            throw new ArgumentOutOfRangeException(
                nameof(beta), beta, "Beta must be a finite number, 0 or more.");
        }

        var workers = new Workers(Environment.ProcessorCount, cancellationToken);
        SuppliedFidelity? supplied = slope is null ? null : new SuppliedFidelity(slope);
        supplied?.RequireConvexOn(observed, workers);
        Stencil stencil = Stencil.Flat(neighborhood, weights);
        var problem = new Problem(observed, supplied ?? Fidelity.L2, beta, stencil);
        return Methods.Solve(problem, problem.NewResult(), new MethodOptions(), workers);
    }
}
