namespace TvDenoise.Solver;

/// <summary>
/// The mean slope of a fidelity f between two adjacent levels:
/// (f(upper, observed) - f(lower, observed)) / (upper - lower).
/// </summary>
/// <remarks>
/// All three are on the scale where white is 255. It is called from several threads at once.
/// </remarks>
public delegate double FidelitySlope(double lower, double upper, double observed);

/// <summary>A fidelity known by its slopes alone.</summary>
internal sealed class SuppliedFidelity(FidelitySlope slope) : Fidelity
{
    /// <summary>Slopes may fall by this share of their size, as the caller's rounding.</summary>
    private const double Rounding = 1e-9;

    public override double Cost(double u, double v) =>
        u == v ? 0 : (u - v) * slope(Math.Min(u, v), Math.Max(u, v), v);

    public override double Slope(double lower, double upper, double v) => slope(lower, upper, v);

    /// <summary>Tries every level against every value: one falling slope voids the proof.</summary>
    public void RequireConvexOn(Plane plane, Workers workers)
    {
        int[] values = [.. plane.Samples.Take(plane.Count).Distinct()];
        workers.For(values.Length, index => RequireConvexAt(values[index] * plane.Step, plane));
    }

    /// <summary>False for NaN too.</summary>
    private static bool KeepsUp(double next, double last) =>
        next >= last || next >= last - (Rounding * (1 + Math.Abs(last)));

    private void RequireConvexAt(double observed, Plane plane)
    {
        double last = double.NegativeInfinity;
        for (int level = 1; level < plane.Levels; level++)
        {
            double lower = (level - 1) * plane.Step;
            double next = slope(lower, level * plane.Step, observed);
            if (!KeepsUp(next, last))
            {
                string where = FormattableString.Invariant(
                    $"for the observed value {observed}, its slope goes from {last} to {next} at {lower}");
                throw new ArgumentException($"The fidelity is not convex: {where}.");
            }

            last = Math.Max(last, next);
        }
    }
}
