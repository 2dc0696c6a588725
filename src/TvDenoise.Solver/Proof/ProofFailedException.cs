namespace TvDenoise.Solver;

/// <summary>Two exact methods in turn gave a result that could not be proved.</summary>
/// <remarks>No input causes this. It is a fault of the solver or of the machine.</remarks>
public sealed class ProofFailedException : Exception
{
    internal ProofFailedException()
        : base("The result failed its proof, and so did that of a second exact method. "
            + "This is a fault in TvDenoise or in this machine's memory, not in the picture.")
    {
    }
}
