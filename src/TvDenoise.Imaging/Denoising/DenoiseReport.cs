using TvDenoise.Solver;

namespace TvDenoise.Imaging;

/// <summary>What was done to one picture. It holds no pixels, so a long batch stays small and survives remoting.</summary>
public sealed class DenoiseReport
{
    internal DenoiseReport()
    {
    }

    public string? SourcePath { get; internal init; }

    public string? OutputPath { get; internal set; }

    public int Width { get; internal init; }

    public int Height { get; internal init; }

    public FidelityKind Fidelity { get; internal init; }

    public TvMethod Method { get; internal init; }

    public double Beta { get; internal init; }

    /// <summary>Null unless colour was solved in the opponent space.</summary>
    public double? ChromaBeta { get; internal init; }

    /// <summary>Null for a grey picture.</summary>
    public ColorMode? ColorMode { get; internal init; }

    /// <summary>Null unless the fidelity has one.</summary>
    public double? Threshold { get; internal init; }

    /// <summary>The noise that Beta was chosen for; null when Beta was given.</summary>
    public double? NoiseSigma { get; internal init; }

    /// <summary>The energy of the picture that was returned.</summary>
    public double Energy { get; internal init; }

    /// <summary>True only when every plane was proved to be a minimiser.</summary>
    public bool IsExact { get; internal init; }

    /// <summary>RMS distance from the minimiser, where white is 255: 0 when exact, and null when the method gives no bound.</summary>
    public double? ErrorBound { get; internal init; }

    /// <summary>Sweeps, cuts, steps or tours, as the method counts: the most that any plane took.</summary>
    public int Iterations { get; internal init; }

    public TimeSpan SolveTime { get; internal init; }
}
