namespace TvDenoise.Solver.Exact;

/// <summary>Lays out the passes of each round. The rounds grow, and so does momentum.</summary>
/// <remarks>
/// Sweeps are given by their damping. Averaging first smooths what a step has stirred up,
/// overshooting then carries flow far, and the last sweeps calm its ripples. Momentum
/// would feed those ripples, and more so with more than four neighbours.
/// </remarks>
internal sealed class Schedule(GridLayout layout)
{
    /// <summary>A round adds this share to the sweeps so far.</summary>
    private const double Growth = 1.0 / 3;

    private const int LeastStrides = 2;

    // The share of momentum is pace / (pace + friction), and the pace rises by 1 with each step.
    private const float Friction = 3;
    private const float FirstPace = 1.5f;

    private static readonly int[] LocalSweeps = [1, 2, 2, 1];
    private static readonly int[] FirstSweeps = [1, 2, 2, 3, 3, 3, 2, 2, 2, 2, 1, 1];

    // The sweeps after each step of momentum.
    private static readonly int[] BoldStride = [1, 2, 3, 3, 3, 3, 2];
    private static readonly int[] GentleStride = [1, 2, 2, 2, 1];

    private int[] _stride = layout.Directions.Length == 2 ? BoldStride : GentleStride;
    private float _mostShare = 0.985f;
    private int _steps;

    /// <summary>Enough for the leaks around single pixels, such as specks.</summary>
    public static Pass[] LocalRound { get; } = [.. LocalSweeps.Select(Pass.Sweep), Pass.Census];

    /// <summary>The sweeps of the first round, which has no momentum.</summary>
    public static Pass[] Opening { get; } = [.. FirstSweeps.Select(Pass.Sweep)];

    /// <summary>The sweeps and steps of momentum laid out so far.</summary>
    public int Sweeps { get; private set; }

    public Pass[] NextRound()
    {
        if (Sweeps == 0)
        {
            Sweeps = Opening.Length;
            return [.. Opening, Pass.Census];
        }

        var round = new List<Pass> { Pass.Wake };
        int strideLength = 1 + _stride.Length;
        int strides = Math.Max(LeastStrides, (int)(Growth * Sweeps / strideLength));
        for (int stride = 0; stride < strides; stride++)
        {
            round.Add(NextStep());
            foreach (int damping in _stride)
                round.Add(Pass.Sweep(damping));
        }

        // Ripples would be counted as leaks.
        round[round.Count - 1] = Pass.Sweep(1);
        round.Add(Pass.Census);
        Sweeps += strides * strideLength;
        return [.. round];
    }

    /// <summary>Starts momentum again from rest, and gentler, after it has fed ripples.</summary>
    public void Calm()
    {
        _steps = 0;
        _mostShare *= _mostShare;
        _stride = GentleStride;
    }

    private Pass NextStep()
    {
        float pace = _steps == 0 ? 0 : FirstPace + _steps;
        _steps++;
        return Pass.Momentum(Math.Min(_mostShare, pace / (pace + Friction)));
    }
}
