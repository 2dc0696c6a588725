namespace TvDenoise.Solver.Exact;

/// <summary>The bits of the labels that one relaxation serves, and how heights stand for levels meanwhile.</summary>
/// <remarks>
/// Under plain L2 a height is a level in fixed point, so one stage serves every bit. Any other fidelity takes a
/// stage per bit, in which a height is the pixel's excess at the one level in question, less 1.
/// </remarks>
/// <param name="Shift">A height shifted right by this is the level that it asks for; in a one-bit stage, 0 for up and -1 for down.</param>
internal readonly record struct Stage(int TopBit, int LowBit, int Shift)
{
    private const int SignOnly = 31;

    public bool IsOneBit => Shift == SignOnly;

    public static Stage AllBits(int topBit, int fractionBits) => new(topBit, 0, fractionBits);

    public static Stage OneBit(int bit) => new(bit, bit, SignOnly);

    /// <summary>The height of a pixel that has neither excess nor deficit at a level.</summary>
    public int Balance(int level) => IsOneBit ? -1 : (level << Shift) - 1;
}
