namespace TvDenoise.Solver.Exact;

/// <summary>The bits of the labels that one relaxation serves, and what heights mean in it.</summary>
/// <remarks>
/// Under plain L2 a height is a level in fixed point, so one stage serves every bit. Any other
/// fidelity takes a stage per bit, in which a height is the pixel's excess at the one level
/// in question, less 1.
/// </remarks>
/// <param name="Shift">
/// A height shifted right by this is the level that it asks for; in a one-bit stage, 0 for up
/// and -1 for down.
/// </param>
internal readonly record struct Stage(int TopBit, int LowBit, int Shift)
{
    private const int SignOnly = 31;

    public bool IsOneBit => Shift == SignOnly;

    public static Stage[] AllOf(CutProblem problem)
    {
        int topBit = Bits.Highest(problem.Levels - 1);
        if (problem.IsQuadratic)
            return [new Stage(topBit, 0, problem.FractionBits)];

        // Where every pixel's cost is least at its own level, no label exceeds the highest.
        if (topBit > 0 && problem.IsPlain && problem.Fidelity.CurvedWithin is not null)
            topBit = Bits.Highest(problem.Observed.UsedBits() | 1);
        var stages = new Stage[topBit + 1];
        for (int bit = 0; bit <= topBit; bit++)
            stages[topBit - bit] = new Stage(bit, bit, SignOnly);
        return stages;
    }

    /// <summary>The height of a pixel that has neither excess nor deficit at a level.</summary>
    public int Balance(int level) => IsOneBit ? -1 : (level << Shift) - 1;
}
