namespace TvDenoise.Solver.Exact;

/// <summary>Lays out the passes of each round. The rounds grow, and so does momentum.</summary>
/// <remarks>
/// Sweeps are given by their damping. Averaging first smooths what a step has stirred up,
/// and overshooting then carries flow far. Momentum feeds the ripples of that, and more so
/// with more than six neighbours. docs/performance.md says how the numbers were found.
/// </remarks>
/// <param name="opening">The sweeps of the first round, which has no momentum.</param>
internal sealed class Schedule(GridLayout layout, Pass[] opening)
{
    /// <summary>A round adds this share to the sweeps so far.</summary>
    private const double Growth = 1.0 / 6;

    private const int LeastStrides = 3;

    /// <summary>Those of a volume.</summary>
    private const int MostDirectionsForBold = 3;

    /// <summary>The share of momentum is pace / (pace + friction). Each step adds 1 to the pace.</summary>
    private const float FirstPace = 2.4f;

    // A step of momentum loses at least this over the grid's side. A small grid would swing for longer with less.
    private const float LossTimesSide = 12;
    private const int LeastSide = 60;

    private static readonly int[] LocalSweeps = [1, 1, 2, 2, 4];
    private static readonly int[] SettlingSweeps = [2, 2, 1, 1, 1, 1, 1, 1, 1, 1, 1, 1, 1, 1];
    private static readonly int[] FirstSweeps = [1, 1, 1, 2, 2, 3, 3, 3, 3, 3, 3, 3, 2, 2, 3, 1];
    private static readonly int[] FirstSweepsOfOneBit = [2, 3, 4, 4, 4, 4, 3, 2, 1, 1];

    private static readonly Stride Bold = new([1, 2, 3, 3, 3, 3, 3, 3], Friction: 3.2f, MostShare: 0.985f);
    private static readonly Stride Gentle = new([1, 2, 2, 2, 1], Friction: 5.5f, MostShare: 0.96f);

    private readonly float _mostShare =
        1 - (LossTimesSide / Math.Max(LeastSide, Math.Max(layout.Width, layout.Height)));

    private Stride _stride = layout.Directions.Length <= MostDirectionsForBold ? Bold : Gentle;
    private int _steps;

    /// <summary>Enough for the leaks around single pixels, such as specks. Its last sweep fills their edges.</summary>
    public static Pass[] LocalRound { get; } = [.. LocalSweeps.Select(Pass.Sweep), Pass.Census];

    /// <summary>Where heights have few bits, averaging brings their last units together.</summary>
    public static Pass[] SettlingRound { get; } = [.. SettlingSweeps.Select(Pass.Sweep)];

    public static Pass[] Opening { get; } = [.. FirstSweeps.Select(Pass.Sweep)];

    /// <summary>Bolder, since the local round has smoothed the heights.</summary>
    public static Pass[] OpeningOfOneBit { get; } = [.. FirstSweepsOfOneBit.Select(Pass.Sweep)];

    /// <summary>The sweeps and steps of momentum laid out so far.</summary>
    public int Sweeps { get; private set; }

    public Pass[] NextRound()
    {
        if (Sweeps == 0)
        {
            Sweeps = opening.Length;
            return [.. opening, Pass.Census];
        }

        var round = new List<Pass> { Pass.Wake };
        int strideLength = 1 + _stride.Sweeps.Length;
        int strides = Math.Max(LeastStrides, (int)(Growth * Sweeps / strideLength));
        for (int stride = 0; stride < strides; stride++)
        {
            round.Add(NextStep());
            foreach (int damping in _stride.Sweeps)
                round.Add(Pass.Sweep(damping));
        }

        // Ripples would be counted as leaks.
        round[^1] = Pass.Sweep(1);
        round.Add(Pass.Census);
        Sweeps += strides * strideLength;
        return [.. round];
    }

    /// <summary>Starts momentum again from rest, and gentler, after it has fed ripples.</summary>
    public void Calm()
    {
        _steps = 0;
        _stride = Gentle with { MostShare = _stride.MostShare * _stride.MostShare };
    }

    private Pass NextStep()
    {
        float pace = _steps == 0 ? 0 : FirstPace + _steps;
        _steps++;
        float most = Math.Min(_mostShare, _stride.MostShare);
        return Pass.Momentum(Math.Min(most, pace / (pace + _stride.Friction)));
    }

    /// <summary>A step of momentum, and the sweeps after it.</summary>
    private sealed record Stride(int[] Sweeps, float Friction, float MostShare);
}
