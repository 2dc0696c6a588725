using TvDenoise.Solver;

namespace TvDenoise.Imaging;

/// <summary>How any number of solves went, taken together. It holds no planes.</summary>
internal sealed record SolveFigures
{
    public const string SolvedAgainWarning =
        "The proof of the first result failed, so it was solved again by another exact method, and proved. "
        + "The result is right, but this is a fault of TvDenoise or of the machine's memory.";

    public double Energy { get; init; }

    public bool IsExact { get; init; } = true;

    public double? ErrorBound { get; init; }

    public int Iterations { get; init; }

    public bool RanOutOfIterations { get; init; }

    public bool WasSolvedAgain { get; init; }

    public bool IsTextureRestored { get; init; }

    public static SolveFigures Of(Solution solution) => new()
    {
        IsExact = solution.IsExact,
        ErrorBound = solution.ErrorBound,
        Iterations = solution.Iterations,
        RanOutOfIterations = solution.RanOutOfIterations,
        WasSolvedAgain = solution.WasSolvedAgain,
    };

    public static SolveFigures operator +(SolveFigures a, SolveFigures b) => new()
    {
        Energy = a.Energy + b.Energy,
        IsExact = a.IsExact && b.IsExact,
        ErrorBound = new[] { a.ErrorBound, b.ErrorBound }.Max(),
        Iterations = Math.Max(a.Iterations, b.Iterations),
        RanOutOfIterations = a.RanOutOfIterations || b.RanOutOfIterations,
        WasSolvedAgain = a.WasSolvedAgain || b.WasSolvedAgain,
        IsTextureRestored = a.IsTextureRestored || b.IsTextureRestored,
    };

    public IEnumerable<string> Warnings(MethodOptions method)
    {
        if (WasSolvedAgain)
            yield return SolvedAgainWarning;
        if (RanOutOfIterations)
        {
            string stopped = FormattableString.Invariant(
                $"It stopped after {method.IterationLimit} iterations, short of the tolerance {method.Tolerance}.");
            yield return stopped + " Raise `MaxIterations` or `Tolerance`.";
        }
    }
}
