namespace TvDenoise.Solver.Exact;

internal enum PassKind
{
    Average,
    Overshoot,
    Momentum,

    /// <summary>Starts momentum from rest on the tiles that the last round skipped.</summary>
    Wake,

    Census,
}

/// <summary>One pass over the edges of the active tiles.</summary>
internal readonly struct Pass(PassKind kind, int damping = 0, float share = 0)
{
    public readonly PassKind Kind = kind;
    public readonly int Damping = damping;
    public readonly float Share = share;

    public static Pass Wake => new(PassKind.Wake);

    public static Pass Census => new(PassKind.Census);

    /// <summary>Moves (1 - 2^-damping) of the drop along each edge. 1 averages its ends.</summary>
    public static Pass Sweep(int damping) =>
        new(damping == 1 ? PassKind.Average : PassKind.Overshoot, damping);

    public static Pass Momentum(float share) => new(PassKind.Momentum, share: share);
}
